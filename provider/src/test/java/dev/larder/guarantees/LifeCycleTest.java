package dev.larder.guarantees;

import static dev.larder.testing.Threads.inParallel;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larder.core.EvictionPolicy;
import dev.larder.jcache.EvictionListener;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.Weigher;
import dev.larder.testing.Database;
import dev.larder.testing.Heard;
import dev.larder.testing.Managers;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryListener;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoaderException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LifeCycleTest extends CacheFixture {
  @Test
  void lookupRacingCreationGivesNullOrTheFinishedCache() {
    for (int round = 0; round < 40; round++) {
      String name = "raced" + round;
      Heard<String, Integer> listener = new Heard<>();
      Set<Cache<String, Integer>> seen = ConcurrentHashMap.newKeySet();
      inParallel(
          3,
          thread -> {
            if (thread == 0) {
              seen.add(
                  manager.createCache(
                      name,
                      plain().addCacheEntryListenerConfiguration(listener.configuration(true))));
              return;
            }
            Cache<String, Integer> found;
            while ((found = manager.getCache(name)) == null) {
              Thread.onSpinWait();
            }
            found.put("key" + thread, thread);
            seen.add(found);
          });
      assertThat(seen).hasSize(1);
      assertThat(listener.events()).hasSize(2);
    }
  }

  @Test
  void cacheIsInvisibleWhileItsFactoriesRun() {
    Factory<ExpiryPolicy> slow =
        () -> {
          gate.pass();
          return new EternalExpiryPolicy();
        };
    var creation = start(() -> manager.createCache("slow", plain().setExpiryPolicyFactory(slow)));
    gate.awaitArrivals(1);

    assertThat(manager.getCache("slow")).isNull();
    gate.open();
    assertThat(result(creation)).isSameAs(manager.getCache("slow"));
  }

  @Test
  void everyUseOfAClosedCacheNamesIt() {
    Cache<String, Integer> cache = manager.createCache("orders", plain());
    cache.close();

    List<Runnable> uses =
        List.of(
            () -> cache.get("a"),
            () -> cache.getAll(Set.of("a")),
            () -> cache.containsKey("a"),
            () -> cache.put("a", 1),
            () -> cache.putAll(Map.of()),
            () -> cache.putIfAbsent("a", 1),
            () -> cache.getAndPut("a", 1),
            () -> cache.replace("a", 1),
            () -> cache.replace("a", 1, 2),
            () -> cache.getAndReplace("a", 1),
            () -> cache.remove("a"),
            () -> cache.remove("a", 1),
            () -> cache.getAndRemove("a"),
            () -> cache.removeAll(Set.of()),
            () -> cache.invokeAll(Set.of(), (entry, arguments) -> null),
            () -> increment(cache, "a"),
            () -> cache.loadAll(Set.of("a"), true, null),
            () -> heard.on(cache),
            cache::removeAll,
            cache::clear,
            () -> contents(cache));
    assertThat(uses)
        .allSatisfy(
            use ->
                assertThatIllegalStateException()
                    .isThrownBy(use::run)
                    .withMessageContaining("'orders'"));
  }

  @Test
  void everyUseOfAClosedManagerNamesIt() {
    manager.close();

    List<Runnable> uses =
        List.of(
            () -> manager.createCache("a", plain()),
            () -> manager.getCache("a"),
            () -> manager.getCache("a", String.class, Integer.class),
            () -> manager.destroyCache("a"),
            () -> manager.enableStatistics("a", true),
            () -> manager.enableManagement("a", true),
            manager::getCacheNames);
    assertThat(uses)
        .allSatisfy(
            use ->
                assertThatIllegalStateException()
                    .isThrownBy(use::run)
                    .withMessageContaining(manager.getURI().toString()));
  }

  @Test
  void cacheStartsNoThreadUntilItNeedsOneAndAClosedManagerLeavesNone() {
    Set<Thread> before = larderThreads();
    try (CacheManager own = Managers.open()) {
      LarderCache<String, Integer> cache =
          create(own, database.configuration().setStatisticsEnabled(true).setMaxEntries(1));
      create(own, plain().setExpireAfterWrite(Duration.ofHours(1)));
      Heard<String, Integer> asynchronous = new Heard<>();
      heard.on(cache);
      cache.putAll(Map.of("a", 1, "b", 2));
      cache.getAll(Set.of("a", "b"));
      asynchronous.on(cache, false);
      assertThat(before).containsAll(larderThreads());

      cache.put("c", 3, Duration.ofHours(1));
      result(loadAll(cache, Set.of("a")));
      asynchronous.awaitEvents(1);

      Set<Thread> started = larderThreads();
      started.removeAll(before);
      assertThat(started).hasSizeGreaterThanOrEqualTo(3).allMatch(Thread::isDaemon);
    }
    assertThat(before).containsAll(larderThreads());
  }

  @ParameterizedTest
  @EnumSource(EvictionPolicy.class)
  void cacheWithoutExpiryOrStatisticsNeverReadsTheClock(EvictionPolicy policy) {
    for (var configuration : List.of(plain(), plain().setMaxEntries(2))) {
      Cache<String, Integer> cache = create(configuration.setPolicy(policy));
      long reads = time.reads();
      for (int round = 0; round < 2; round++) {
        cache.putAll(Map.of("a", 1, "b", 2, "c", 3));
        cache.put("a", 2);
        cache.get("a");
        cache.getAll(Set.of("a", "z"));
        cache.containsKey("a");
        cache.replace("a", 2, 3);
        increment(cache, "a");
        contents(cache);
        cache.remove("a");
        cache.removeAll();
        heard.on(cache);
      }
      assertThat(time.reads()).isEqualTo(reads);

      manager.enableStatistics(cache.getName(), true);
      cache.get("a");
      assertThat(time.reads()).isGreaterThan(reads);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cache", "destroy", "manager"})
  void eachCustomisationIsClosedOnceEvenIfClosingFails(String how) {
    AllParts separate = new AllParts();
    AllParts shared = new AllParts();
    Cache<String, Integer> cache =
        create(
            shared
                .configuration()
                .setExpiryPolicyFactory(() -> separate)
                .setWeigherFactory(() -> shared)
                .addCacheEntryListenerConfiguration(shared.asListener()));

    switch (how) {
      case "cache" -> cache.close();
      case "destroy" -> manager.destroyCache(cache.getName());
      default -> manager.close();
    }
    cache.close();

    assertThat(List.of(separate.closes, shared.closes)).containsOnly(1);
    assertThat(logs.warnings()).hasSize(2).allMatch(line -> line.contains(cache.getName()));
  }

  @Test
  void deregisteringClosesAListenerUnlessItIsAlsoTheLoader() {
    AllParts listener = new AllParts();
    AllParts loader = new AllParts();
    Cache<String, Integer> cache = create(loader.configuration());
    for (var configuration : List.of(listener.asListener(), loader.asListener())) {
      cache.registerCacheEntryListener(configuration);
      cache.deregisterCacheEntryListener(configuration);
    }

    assertThat(listener.closes).isOne();
    assertThat(loader.closes).isZero();
  }

  @Test
  void failedCreationClosesWhatItMadeAndLeavesTheNameFree() {
    AllParts made = new AllParts();
    Factory<CacheEntryListener<String, Integer>> broken =
        () -> {
          throw new IllegalStateException("no listener");
        };
    var configuration =
        made.configuration()
            .addCacheEntryListenerConfiguration(
                new MutableCacheEntryListenerConfiguration<>(broken, null, true, true));

    assertThatThrownBy(() -> manager.createCache("a", configuration)).hasMessage("no listener");

    assertThat(made.closes).isOne();
    assertThat(manager.createCache("a", plain()).isClosed()).isFalse();
  }

  @Test
  void closeDuringTrafficEndsEveryCallCleanly() {
    Set<Thread> before = larderThreads();
    for (int round = 0; round < 20; round++) {
      CacheManager own = Managers.open();
      Database<String, Integer> rows = new Database<>();
      Cache<String, Integer> cache =
          create(
              own,
              rows.configuration()
                  .setMaxEntries(20)
                  .setExpireAfterWrite(Duration.ofMillis(1))
                  .setStatisticsEnabled(true));
      Heard<String, Integer> listener = new Heard<String, Integer>().on(cache, false);
      Queue<Future<Void>> loads = new ConcurrentLinkedQueue<>();
      inParallel(
          5,
          thread -> {
            if (thread == 0) {
              listener.awaitEvents(200);
              own.close();
            } else {
              assertThatIllegalStateException()
                  .isThrownBy(() -> useUntilClosed(cache, loads, new Random(thread)))
                  .withMessageContaining("closed");
            }
          });
      for (Future<Void> load : loads) {
        Throwable failure = catchThrowable(() -> result(load));
        assertThat(failure == null || failure instanceof IllegalStateException).isTrue();
      }
    }
    assertThat(before).containsAll(larderThreads());
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void closeEndsLoadsThatAreBlockedOrQueued() {
    database.afterRead(key -> gate.pass());
    Cache<String, Integer> cache = create(database.configuration());
    List<Future<Void>> loads =
        IntStream.range(0, 50).mapToObj(key -> loadAll(cache, Set.of("key" + key))).toList();
    gate.awaitArrivals(32);

    manager.close();

    assertThat(loads)
        .allSatisfy(
            load ->
                assertThatThrownBy(() -> result(load))
                    .isInstanceOfAny(CacheLoaderException.class, IllegalStateException.class));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void listenerMayCloseItsOwnManager(boolean synchronous) {
    Cache<String, Integer> cache = create(plain());
    CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
    heard
        .on(cache, synchronous)
        .reacting(
            change -> {
              manager.close();
              interrupted.complete(Thread.currentThread().isInterrupted());
            });

    cache.put("a", 1);

    assertThat(result(interrupted)).isFalse();
    assertThat(cache.isClosed()).isTrue();
  }

  private static void useUntilClosed(
      Cache<String, Integer> cache, Queue<Future<Void>> loads, Random random) {
    while (true) {
      String key = "key" + random.nextInt(50);
      switch (random.nextInt(20)) {
        case 0 -> loads.add(loadAll(cache, Set.of(key)));
        case 1 -> cache.removeAll();
        case 2 -> contents(cache);
        case 3 -> cache.putAll(Map.of(key, 1, "other", 2));
        case 4, 5, 6 -> increment(cache, key);
        case 7, 8, 9, 10 -> cache.put(key, 1);
        default -> cache.get(key);
      }
    }
  }

  /** Can play every part, and fails to close. */
  private static final class AllParts extends Database<String, Integer>
      implements ExpiryPolicy,
          Weigher<String, Integer>,
          EvictionListener<String, Integer>,
          CacheEntryEventFilter<String, Integer>,
          Closeable {
    int closes;

    CacheEntryListenerConfiguration<String, Integer> asListener() {
      return new MutableCacheEntryListenerConfiguration<>(() -> this, () -> this, true, false);
    }

    @Override
    public void close() throws IOException {
      closes++;
      throw new IOException("cannot close");
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForCreation() {
      return seconds(1);
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForAccess() {
      return null;
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForUpdate() {
      return null;
    }

    @Override
    public int weigh(String key, Integer value) {
      return 1;
    }

    @Override
    public void onEvicted(String key, Integer value) {}

    @Override
    public boolean evaluate(CacheEntryEvent<? extends String, ? extends Integer> event) {
      return true;
    }
  }
}
