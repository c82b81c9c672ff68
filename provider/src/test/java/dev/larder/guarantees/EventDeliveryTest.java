package dev.larder.guarantees;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.inParallel;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.sneak;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.LruCache;
import dev.larder.jcache.LarderCache;
import dev.larder.testing.Heard;
import dev.larder.testing.Managers;
import dev.larder.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventDeliveryTest extends CacheFixture {
  private final LarderCache<String, Integer> cache = create(plain().setStatisticsEnabled(true));

  @Test
  void synchronousListenerMayWriteASecondCacheFromAParallelStream() {
    Cache<String, Integer> second = create(plain());
    Heard<String, Integer> secondHeard = new Heard<String, Integer>().on(second);
    heard.on(cache).reacting(change -> second.put(change.key(), change.value()));

    IntStream.range(0, 10_000).parallel().forEach(i -> cache.put("key" + i % 100, i));

    assertThat(contents(second)).hasSize(100).isEqualTo(contents(cache));
    assertThat(secondHeard.events()).hasSize(10_000);
  }

  @Test
  void removeAllReportsEachEntryAndClearNone() {
    Map<String, Integer> three = Map.of("a", 1, "b", 2, "c", 3);
    heard.on(cache);

    cache.putAll(three);
    cache.removeAll(Set.of("a", "b", "c", "absent"));
    assertThat(heard.events("REMOVED"))
        .containsExactlyInAnyOrder("REMOVED a=1", "REMOVED b=2", "REMOVED c=3");
    cache.putAll(three);
    cache.removeAll();
    assertThat(heard.events("REMOVED")).hasSize(6);
    cache.putAll(three);
    cache.clear();

    assertThat(heard.events()).hasSize(9 + 6);
    assertThat(cache.statistics().getCacheRemovals()).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eventsOfOneKeyArriveInTheOrderOfItsChanges(boolean synchronous) {
    heard.on(cache, synchronous);
    AtomicInteger values = new AtomicInteger();
    inParallel(
        8,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < 3000; i++) {
            String key = "key" + random.nextInt(4);
            switch (random.nextInt(6)) {
              case 0 -> cache.remove(key);
              case 1 -> cache.put(key, values.incrementAndGet(), Duration.ofMillis(1));
              case 2 -> time.advance(Duration.ofMillis(20));
              case 3 -> cache.putAll(Map.of(key, values.incrementAndGet(), "shared", i));
              default -> cache.put(key, values.incrementAndGet());
            }
          }
        });
    pass(1);
    cache.put("last", 0);
    await("the last event is heard", () -> heard.events().contains("CREATED last=0"));

    Map<String, Integer> mirror = new HashMap<>();
    for (var change : heard.changes()) {
      boolean stored = change.type().equals("CREATED") || change.type().equals("UPDATED");
      Integer before =
          stored ? mirror.put(change.key(), change.value()) : mirror.remove(change.key());
      assertThat(change.oldValue()).as("old value in %s", change).isEqualTo(before);
    }
    assertThat(mirror).isEqualTo(contents(cache));
  }

  @Test
  void everyListenerHearsInOrderWhenListenersWriteTheKeyAgain() {
    List<Heard<String, Integer>> listeners = new ArrayList<>();
    for (int trigger : List.of(1, 1, 2, 0)) {
      listeners.add(
          new Heard<String, Integer>()
              .on(cache)
              .reacting(
                  change -> {
                    if (change.value() == trigger) {
                      increment(cache, "a");
                    }
                  }));
    }
    listeners.add(heard.on(cache, false));

    cache.put("a", 1);

    for (Heard<String, Integer> listener : listeners) {
      assertThat(listener.awaitEvents(4))
          .containsExactly("CREATED a=1", "UPDATED a=2", "UPDATED a=3", "UPDATED a=4");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void evictionIsHeardByTheEvictionListenerAlone(boolean synchronous) {
    cache.setMaxEntries(2);
    heard.on(cache, synchronous);

    cache.put("a", 1);
    cache.put("b", 2);
    cache.put("c", 3);
    cache.setMaxEntries(1);

    assertThat(heard.awaitEvents(5))
        .containsExactly("CREATED a=1", "CREATED b=2", "CREATED c=3", "EVICTED a=1", "EVICTED b=2");
    assertThat(cache.statistics().getCacheEvictions()).isEqualTo(2);
    assertThat(cache.statistics().getCacheRemovals()).isZero();
  }

  @Test
  void evictionForTheBudgetIsHeardInTheCacheThatGaveWay() {
    try (CacheManager own = Managers.open("larder.budget=1000")) {
      Cache<String, Integer> idle = create(own, plain().setWeigherFactory(() -> (k, v) -> v));
      Cache<String, Integer> busy = create(own, plain().setWeigherFactory(() -> (k, v) -> v));
      idle.put("a", 600);
      heard.on(idle).reacting(change -> sneak(new IllegalStateException("not the writer's fault")));

      busy.put("b", 600);

      assertThat(heard.events()).containsExactly("EVICTED a=600");
      assertThat(logs.warnings()).singleElement().asString().contains(idle.getName());
    }
  }

  @Test
  void asynchronousListenerGetsTheValueAsItWasPut() {
    Cache<String, List<Integer>> lists = create(new MutableConfiguration<>());
    Heard<String, List<Integer>> listener = new Heard<String, List<Integer>>().on(lists, false);
    listener.reacting(
        change -> {
          gate.pass();
          change.value().clear();
        });
    lists.put("first", new ArrayList<>());
    gate.awaitArrivals(1);
    List<Integer> list = new ArrayList<>(List.of(1));
    lists.put("a", list);
    list.add(2);
    CompletableFuture<String> seen = new CompletableFuture<>();
    listener.reacting(
        change -> {
          String before = change.value().toString();
          change.value().clear();
          seen.complete(before);
        });
    gate.open();

    assertThat(result(seen)).isEqualTo("[1]");
    assertThat(lists.get("a")).containsExactly(1);
  }

  @Test
  void closeLetsAnAsynchronousListenerHearWhatIsWaiting() {
    heard.on(cache, false);
    IntStream.range(0, 1000).forEach(i -> cache.put("a", i));

    cache.close();

    assertThat(heard.events()).hasSize(1000);
  }

  @Test
  void iteratorKeepsItsPromisesDuringWritesAndExpiry() {
    Set<String> stable = new HashSet<>();
    IntStream.range(0, 100).forEach(i -> stable.add("stable" + i));
    stable.forEach(key -> cache.put(key, 0));
    AtomicBoolean writing = new AtomicBoolean(true);

    inParallel(
        2,
        thread -> {
          if (thread == 0) {
            // The table grows and shrinks under the iterator.
            for (int i = 1; i <= 100_000; i++) {
              cache.put("key" + i % 5000, i, Duration.ofSeconds(1));
              if (i % 4000 == 0) {
                pass(2);
              }
            }
            writing.set(false);
          }
          do {
            List<String> seen = new ArrayList<>();
            for (Cache.Entry<String, Integer> entry : cache) {
              if (entry.getValue() == 0) {
                seen.add(entry.getKey());
              }
            }
            assertThat(seen).hasSameSizeAs(stable).doesNotHaveDuplicates();
          } while (writing.get());
        });
  }

  @Test
  void entryPromisedByHasNextSurvivesItsExpiry() {
    cache.put("a", 1, Duration.ofSeconds(1));
    Iterator<Cache.Entry<String, Integer>> entries = cache.iterator();

    assertThat(entries.hasNext()).isTrue();
    pass(2);

    assertThat(entries.next().getValue()).isOne();
    assertThat(entries.hasNext()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"replace", "remove", "evict", "trim", "resize"})
  void entryRemovedMayTakeALockWhoseHolderCallsTheCache(String cause) {
    ReentrantLock application = new ReentrantLock();
    List<Integer> removed = new ArrayList<>();
    LruCache<String, Integer> lru =
        new LruCache<>(4) {
          @Override
          protected int sizeOf(String key, Integer value) {
            return value;
          }

          @Override
          protected void entryRemoved(boolean evicted, String key, Integer old, Integer next) {
            application.lock();
            try {
              removed.add(old);
            } finally {
              application.unlock();
            }
          }
        };
    lru.put("a", 3);
    Runnable removal =
        switch (cause) {
          case "replace" -> () -> lru.put("a", 2);
          case "remove" -> () -> lru.remove("a");
          case "evict" -> () -> lru.put("b", 2);
          case "trim" -> lru::evictAll;
          default -> () -> lru.resize(2);
        };

    Threads.Running<Object> remover;
    application.lock();
    try {
      remover = start(removal);
      await("entryRemoved wants the lock", application::hasQueuedThreads);
      lru.put("a", 1);
      lru.resize(4);
      assertThat(lru.snapshot()).containsEntry("a", 1);
    } finally {
      application.unlock();
    }
    result(remover);
    assertThat(removed).containsOnlyOnce(3);
  }
}
