package dev.larder.guarantees;

import static dev.larder.testing.Threads.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.LruCache;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Database;
import dev.larder.testing.Heard;
import dev.larder.testing.Managers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.management.CacheStatisticsMXBean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Eight threads mix operations with resizing. Every value is a number used once, which also gives
 * its weight, and must be accounted for exactly once at the end.
 */
class ConservationTest extends CacheFixture {
  private static final int THREADS = 8;
  private static final int STEPS = 20_000;
  private static final int KEYS = 300;
  private static final int BOUND = 400;

  private final AtomicInteger values = new AtomicInteger();
  private final AtomicIntegerArray entered = new AtomicIntegerArray(2 * THREADS * STEPS);
  private final AtomicIntegerArray accounted = new AtomicIntegerArray(2 * THREADS * STEPS);
  private final LongAdder gets = new LongAdder();
  private final LongAdder puts = new LongAdder();
  private final LongAdder evictions = new LongAdder();
  private final LongAdder removals = new LongAdder();

  @ParameterizedTest
  @CsvSource({"true, false", "false, false", "true, true"})
  void lruCacheAccountsForEveryValue(boolean weighted, boolean colliding) {
    LruCache<Long, Integer> cache =
        new LruCache<>(weighted ? BOUND : KEYS / 2) {
          @Override
          protected int sizeOf(Long key, Integer value) {
            return weighted ? weightOf(value) : 1;
          }

          @Override
          protected Integer create(Long key) {
            return key % 2 == 0 ? enter(values.getAndIncrement()) : null;
          }

          @Override
          protected void entryRemoved(boolean evicted, Long key, Integer old, Integer next) {
            accounted.incrementAndGet(old);
            evictions.add(evicted ? 1 : 0);
          }
        };

    mix(
        random -> {
          long key = random.nextInt(KEYS) * (colliding ? (1L << Integer.SIZE) + 1 : 1);
          int choice = random.nextInt(2000);
          if (choice < 800) {
            gets.increment();
            cache.get(key);
          } else if (choice < 1700) {
            puts.increment();
            cache.put(key, enter(values.getAndIncrement()));
          } else if (choice < 1994) {
            cache.remove(key);
          } else if (choice < 1997) {
            cache.resize(1 + random.nextInt(BOUND));
          } else if (choice < 1999) {
            cache.setSizeMultiplier(random.nextInt(5) / 2f);
          } else {
            cache.evictAll();
          }
        });

    Collection<Integer> present = cache.snapshot().values();
    assertEachAccountedForOnce(present);
    assertThat(cache.size())
        .isEqualTo(weighted ? weightOf(present) : present.size())
        .isLessThanOrEqualTo(cache.maxSize());
    assertThat(cache.hitCount() + cache.missCount()).isEqualTo(gets.sum());
    assertThat(cache.putCount()).isEqualTo(puts.sum());
    assertThat(cache.putCount() + cache.createCount()).isEqualTo(values.get());
    assertThat(cache.evictionCount()).isEqualTo(evictions.sum()).isPositive();
  }

  enum Bound {
    ENTRIES,
    BYTES,
    BUDGET,
    /** Caches leave the budget and come back, and so stop and start weighing. */
    CHANGING
  }

  static Stream<Arguments> policiesAndBounds() {
    return Arrays.stream(EvictionPolicy.values())
        .flatMap(policy -> Arrays.stream(Bound.values()).map(kind -> Arguments.of(policy, kind)));
  }

  @ParameterizedTest
  @MethodSource("policiesAndBounds")
  void jcacheAccountsForEveryValue(EvictionPolicy policy, Bound kind) {
    try (CacheManager own = Managers.open(time, "larder.budget=" + BOUND)) {
      List<LarderCache<Integer, Integer>> caches =
          Stream.generate(() -> accountedCache(own, policy)).limit(3).toList();
      caches.forEach(cache -> resize(cache, kind, BOUND / 4));

      mix(
          random -> {
            LarderCache<Integer, Integer> cache = caches.get(random.nextInt(caches.size()));
            int choice = random.nextInt(500);
            if (choice == 0) {
              resize(cache, kind, 1 + random.nextInt(BOUND / 4));
            } else if (choice < 4) {
              pass(1);
            } else {
              operate(cache, random);
            }
          });

      List<CacheStatisticsMXBean> counts = caches.stream().map(LarderCache::statistics).toList();
      assertThat(sum(counts, of -> of.getCacheHits() + of.getCacheMisses())).isEqualTo(gets.sum());
      assertThat(sum(counts, CacheStatisticsMXBean::getCachePuts)).isEqualTo(puts.sum());
      assertThat(sum(counts, CacheStatisticsMXBean::getCacheRemovals)).isEqualTo(removals.sum());
      assertThat(sum(counts, CacheStatisticsMXBean::getCacheEvictions))
          .isEqualTo(evictions.sum())
          .isPositive();
      // Lets the timers take what fell due while its key was held.
      time.advance(Duration.ofMillis(500));
      List<Integer> present = new ArrayList<>();
      for (LarderCache<Integer, Integer> cache : caches) {
        Collection<Integer> held = contents(cache).values();
        present.addAll(held);
        assertThat(cache.size()).isEqualTo(held.size());
        assertThat(cache.bytes()).isIn(-1L, weightOf(held));
        LarderConfiguration<?, ?> inForce = configurationOf(cache);
        assertThat(cache.size()).isLessThanOrEqualTo(inForce.getMaxEntries().orElse((long) KEYS));
        assertThat(cache.bytes()).isLessThanOrEqualTo(inForce.getMaxBytes().orElse((long) BOUND));
      }
      assertEachAccountedForOnce(present);
      if (kind == Bound.BUDGET) {
        assertThat(weightOf(present)).isLessThanOrEqualTo(BOUND);
      }
      assertWholeBudgetIsFree(own, caches);
    }
  }

  /** Had the budget's own count drifted, an entry of just its size would fit too well or not. */
  private void assertWholeBudgetIsFree(CacheManager own, List<? extends Cache<?, ?>> caches) {
    caches.forEach(Cache::clear);
    LarderCache<String, Integer> probe = create(own, plain().setWeigherFactory(() -> (k, v) -> v));
    probe.put("all", BOUND);
    assertThat(probe.bytes()).isEqualTo(BOUND);
    probe.put("more", 1);
    assertThat(probe.size()).isOne();
  }

  private LarderCache<Integer, Integer> accountedCache(CacheManager own, EvictionPolicy policy) {
    // A loaded value enters only if no write outdates its load.
    Set<Integer> loaded = ConcurrentHashMap.newKeySet();
    Database<Integer, Integer> source =
        new Database<>() {
          @Override
          public Integer load(Integer key) {
            if (key % 2 != 0) {
              return null;
            }
            int value = values.getAndIncrement();
            loaded.add(value);
            return value;
          }
        };
    LarderCache<Integer, Integer> cache =
        create(
            own,
            source
                .configuration()
                .setWriteThrough(false)
                .setPolicy(policy)
                .setStatisticsEnabled(true)
                .setWeigherFactory(() -> (key, value) -> weightOf(value)));
    new Heard<Integer, Integer>()
        .on(cache)
        .reacting(
            change -> {
              if (change.type().equals("CREATED") && loaded.remove(change.value())) {
                enter(change.value());
              }
              if (change.oldValue() != null) {
                accounted.incrementAndGet(change.oldValue());
              }
              evictions.add(change.type().equals("EVICTED") ? 1 : 0);
              removals.add(change.type().equals("REMOVED") ? 1 : 0);
            });
    return cache;
  }

  private void operate(LarderCache<Integer, Integer> cache, Random random) {
    int key = random.nextInt(KEYS / 3);
    int value = values.getAndIncrement();
    switch (random.nextInt(10)) {
      case 0, 1 -> {
        gets.increment();
        cache.get(key);
      }
      case 2 -> cache.remove(key);
      case 3 -> cache.removeAll(Set.of(key, key + 1));
      case 4 -> cache.put(key, put(value), Duration.ofSeconds(1));
      case 5 -> cache.putAll(Map.of(key, put(value), key + 1, put(values.getAndIncrement())));
      case 6 -> {
        gets.increment();
        if (random.nextBoolean() ? cache.putIfAbsent(key, value) : cache.replace(key, value)) {
          put(value);
        }
      }
      case 7 -> {
        gets.increment();
        cache.invoke(
            key,
            (entry, arguments) -> {
              entry.setValue(put(value));
              return null;
            });
      }
      default -> cache.put(key, put(value));
    }
  }

  private static void resize(LarderCache<?, ?> cache, Bound kind, long bound) {
    switch (kind) {
      case ENTRIES -> cache.setMaxEntries(bound);
      case BYTES -> cache.setMaxBytes(bound);
      case BUDGET -> {}
      case CHANGING -> {
        cache.setMaxEntries(bound % 2 == 0 ? bound : Long.MAX_VALUE);
        cache.setMaxBytes(bound % 3 == 0 ? bound : Long.MAX_VALUE);
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static <K, V> LarderConfiguration<K, V> configurationOf(Cache<K, V> cache) {
    return cache.getConfiguration(LarderConfiguration.class);
  }

  private static void mix(Consumer<Random> step) {
    inParallel(
        THREADS,
        thread -> {
          Random random = new Random(thread);
          IntStream.range(0, STEPS).forEach(i -> step.accept(random));
        });
  }

  private int put(int value) {
    puts.increment();
    return enter(value);
  }

  private int enter(int value) {
    entered.set(value, 1);
    return value;
  }

  private void assertEachAccountedForOnce(Collection<Integer> present) {
    present.forEach(accounted::incrementAndGet);
    assertThat(
            IntStream.range(0, values.get())
                .filter(value -> accounted.get(value) != entered.get(value))
                .mapToObj(value -> value + " was accounted for " + accounted.get(value) + " times")
                .limit(5))
        .isEmpty();
  }

  /** Some weigh nothing, and a few more than any bound. */
  private static int weightOf(int value) {
    return value % 101 == 0 ? 3 * BOUND : value % 8;
  }

  private static long weightOf(Collection<Integer> values) {
    return sum(values, ConservationTest::weightOf);
  }

  private static <T> long sum(Collection<T> items, ToLongFunction<T> figure) {
    return items.stream().mapToLong(figure).sum();
  }
}
