package dev.larder.guarantees;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.awaitBlocked;
import static dev.larder.testing.Threads.inParallel;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larder.jcache.LarderCache;
import dev.larder.testing.Database;
import dev.larder.testing.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CacheLoaderException;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens when threads want each other's keys. */
class KeyExclusionTest extends CacheFixture {
  @ParameterizedTest
  @CsvSource({"2, 1", "3, 1", "2, 2", "8, 3"})
  void cycleFailsOneThreadWithTheKeysAndLetsTheOthersFinish(int threads, int cacheCount) {
    List<LarderCache<String, Integer>> caches =
        Stream.generate(() -> create(plain())).limit(cacheCount).toList();
    Queue<Throwable> failures = new ConcurrentLinkedQueue<>();

    inParallel(
        threads,
        thread -> {
          int next = (thread + 1) % threads;
          Runnable takeNext =
              () -> {
                gate.awaitOthers(threads);
                caches.get(next % cacheCount).put("key" + next, thread);
              };
          try {
            holding(caches.get(thread % cacheCount), "key" + thread, takeNext);
          } catch (EntryProcessorException e) {
            failures.add(e.getCause());
          }
        });

    assertThat(failures).hasSize(1);
    assertThat(failures.peek())
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("Deadlock")
        .hasMessageContainingAll(
            IntStream.range(0, threads).mapToObj(key -> "key" + key).toArray(String[]::new));
    assertThat(caches.stream().mapToLong(LarderCache::size).sum()).isEqualTo(threads - 1);
  }

  @Test
  void loadersThatNeedEachOtherEndInAnException() {
    Cache<String, Integer> cache = create(database.configuration());
    database.rows.putAll(Map.of("a", 1, "b", 2));
    AtomicInteger loads = new AtomicInteger();
    database.afterRead(
        key -> {
          if (loads.incrementAndGet() <= 2) {
            gate.awaitOthers(2);
            cache.getAll(Set.of(key.equals("a") ? "b" : "a"));
          }
        });

    var readers =
        Stream.of("a", "b").map(key -> start(() -> catchThrowable(() -> cache.get(key)))).toList();

    // One closes the cycle, and the other shares the failure of the load that it waits for.
    assertThat(readers.stream().map(Threads::result))
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(CacheLoaderException.class)
                    .hasStackTraceContaining("in a cycle"));
    assertThat(cache.getAll(Set.of("a", "b"))).isEqualTo(database.rows);
  }

  @Test
  void randomNestingNeverHangsAndLosesNoUpdate() {
    Cache<Integer, Integer> cache = create(new MutableConfiguration<>());
    LongAdder done = new LongAdder();

    inParallel(
        8,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < 3000; i++) {
            try {
              holding(cache, random.nextInt(4), () -> increment(cache, random.nextInt(4)));
              done.increment();
            } catch (EntryProcessorException e) {
              assertThat(e).hasMessageContaining("Deadlock");
            }
          }
        });

    assertThat(contents(cache).values().stream().mapToLong(v -> v).sum()).isEqualTo(done.sum());
  }

  @Test
  void nestingInOneOrderAndBulkWritesInAnyAreNeverCalledADeadlock() {
    Cache<Integer, Integer> cache = create(new Database<Integer, Integer>().configuration());

    inParallel(
        8,
        thread -> {
          List<Integer> keys = new ArrayList<>(List.of(0, 1, 2, 3));
          Random random = new Random(thread);
          for (int i = 0; i < 2000; i++) {
            Collections.shuffle(keys, random);
            int low = Math.min(keys.get(0), keys.get(1));
            int high = Math.max(keys.get(0), keys.get(1));
            switch (i % 3) {
              case 0 -> cache.removeAll(new LinkedHashSet<>(keys));
              case 1 -> cache.getAll(new LinkedHashSet<>(keys));
              default -> holding(cache, high, () -> increment(cache, low));
            }
          }
        });

    assertFree(cache, List.of(0, 1, 2, 3));
  }

  @Test
  void threadThatWaitsForAKeyWaitsThroughAnInterruptAndKeepsIt() {
    Cache<String, Integer> cache = create(plain());
    var holder = start(() -> holding(cache, "a", gate::pass));
    gate.awaitArrivals(1);
    var waiter = awaitBlocked(start(() -> cache.putIfAbsent("a", 1) && Thread.interrupted()));

    waiter.thread().interrupt();
    await("the interrupt is seen", () -> !waiter.thread().isInterrupted());
    assertThat(cache.containsKey("a")).isFalse();
    gate.open();

    result(holder);
    assertThat(result(waiter)).isTrue();
  }

  @Test
  void loaderMayNestAHundredDeep() {
    Database<Integer, Integer> rows = new Database<>();
    Cache<Integer, Integer> cache = create(rows.configuration());
    IntStream.rangeClosed(1, 100).forEach(key -> rows.rows.put(key, -key));
    rows.afterRead(
        key -> {
          if (key < 100) {
            cache.get(key + 1);
          }
        });

    assertThat(cache.get(1)).isEqualTo(-1);
    assertThat(contents(cache)).isEqualTo(rows.rows);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void loaderThatRecursesWithoutEndLeavesNoKeyHeld(boolean sameKey) {
    Database<Integer, Integer> rows = new Database<>();
    Cache<Integer, Integer> cache = create(rows.configuration());
    rows.afterRead(key -> cache.get(sameKey ? key : key + 1));

    for (int round = 0; round < 10; round++) {
      assertThatThrownBy(() -> cache.get(0)).isInstanceOf(StackOverflowError.class);
    }

    assertFree(cache, IntStream.range(0, 20_000).boxed().toList());
  }
}
