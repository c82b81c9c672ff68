package dev.larder.core.load;

import static dev.larder.testing.Threads.await;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Database;
import dev.larder.testing.Gate;
import dev.larder.testing.Logs;
import dev.larder.testing.Managers;
import dev.larder.testing.ManualTime;
import dev.larder.testing.Threads;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RefreshQueueTest {
  private final ManualTime time = new ManualTime();
  private final CacheManager manager = Managers.open(time, "larder.defaults.refresh-after=10s");
  private final Gate gate = new Gate();
  private final Logs logs = new Logs();

  @AfterEach
  void close() {
    gate.open();
    manager.close();
    logs.close();
  }

  @Test
  void dueKeysOfALoaderGoToLoadAllInBatches() {
    Database<Integer, String> database = new Database<>();
    database.afterRead(key -> gate.pass());
    Cache<Integer, String> cache = due("c", database, 1000);
    gate.open();

    awaitRefreshed(cache, 1000);
    assertThat(database.calls()).hasSizeLessThan(40);
    assertThat(cache.unwrap(Loading.class).loadCounts().refreshes()).isEqualTo(1000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLoaderThatLeavesLoadAllUnimplementedIsAskedKeyByKey(boolean throwing) {
    Database<Integer, String> database =
        new Database<>() {
          @Override
          public Map<Integer, String> loadAll(Iterable<? extends Integer> keys) {
            if (throwing) {
              throw new UnsupportedOperationException();
            }
            return null;
          }
        };
    database.afterRead(key -> gate.pass());
    Cache<Integer, String> cache = due("c", database, 100);
    gate.open();

    awaitRefreshed(cache, 100);
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void aBatchThatFailsIsTriedKeyByKey() {
    Database<Integer, String> database =
        new Database<>() {
          @Override
          public Map<Integer, String> loadAll(Iterable<? extends Integer> keys) {
            throw new AssertionError("not implemented");
          }
        };
    database.afterRead(
        key -> {
          gate.pass();
          if (key == 99) {
            throw new IllegalStateException("bad row");
          }
        });
    Cache<Integer, String> cache = due("c", database, 100);
    gate.open();

    awaitRefreshed(cache, 99);
    LoadCounts counts = cache.unwrap(Loading.class).loadCounts();
    await("the bad row has failed", () -> counts.refreshFailures() == 1);
    assertThat(cache.get(99)).isEqualTo("old");
  }

  @Test
  void refreshesThatNeedNoThreadAreBoundedToo() {
    var configuration = new LarderConfiguration<Integer, String>().setMaxEntries(10_000);
    var cache = (LarderCache<Integer, String>) manager.createCache("c", configuration);
    LoadCounts counts = cache.unwrap(Loading.class).loadCounts();
    IntStream.range(0, 5000).forEach(key -> cache.put(key, "old"));
    time.advance(ofSeconds(10));
    for (int key = 0; key < 5000; key++) {
      assertThat(cache.getAsync(key, unused -> new CompletableFuture<>())).isCompleted();
      if (key == 4000) {
        await("the queue is empty", () -> counts.refreshes() == 4001);
      }
    }

    assertThat(logs.warnings()).singleElement().asString().contains("faster than its source");
  }

  @Test
  void aRefreshThatBeginsDuringAPutLosesToIt() {
    Gate weighing = new Gate();
    var configuration =
        new LarderConfiguration<Integer, String>()
            .setMaxBytes(1 << 20)
            .setWeigherFactory(
                () ->
                    (key, value) -> {
                      if (value.equals("put")) {
                        weighing.pass();
                      }
                      return 1;
                    });
    var cache = (LarderCache<Integer, String>) manager.createCache("c", configuration);
    cache.put(1, "old");
    time.advance(ofSeconds(10));
    var put = Threads.start(() -> cache.put(1, "put"));
    weighing.awaitArrivals(1);
    var refresh = new CompletableFuture<String>();
    assertThat(cache.getAsync(1, key -> refresh)).isCompletedWithValue("old");
    await("the refresh is under way", () -> refresh.getNumberOfDependents() > 0);
    weighing.open();
    Threads.result(put);
    refresh.complete("refreshed");

    assertThat(cache.get(1)).isEqualTo("put");
  }

  @Test
  void cachesWithHungSourcesHoldUpNoOther() {
    for (int i = 0; i < 12; i++) {
      Database<Integer, String> hung = new Database<>();
      hung.afterRead(key -> gate.pass());
      due("hung" + i, hung, 1000);
    }
    gate.awaitArrivals(32);

    awaitRefreshed(due("healthy", new Database<>(), 200), 200);
  }

  @Test
  void theQueueIsBoundedAndHoldsNoValueThatHasLeft() {
    var configuration =
        new LarderConfiguration<Integer, Object>().setStoreByValue(false).setMaxEntries(10_000);
    var cache = (LarderCache<Integer, Object>) manager.createCache("c", configuration);
    IntStream.range(0, 10_000).forEach(key -> cache.put(key, new Object()));
    var queued = new WeakReference<>(cache.get(100));
    time.advance(ofSeconds(10));
    for (int key = 0; key < 10_000; key++) {
      cache.get(
          key,
          unused -> {
            gate.pass();
            return "new";
          });
    }
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("'c'", "faster than its source");

    cache.clear();
    await(
        "the value is collected",
        () -> {
          System.gc();
          return queued.get() == null;
        });
  }

  private Cache<Integer, String> due(String name, Database<Integer, String> database, int keys) {
    Cache<Integer, String> cache =
        manager.createCache(name, database.configuration().setWriteThrough(false));
    for (int key = 0; key < keys; key++) {
      cache.put(key, "old");
      database.rows.put(key, "new");
    }
    time.advance(ofSeconds(10));
    IntStream.range(0, keys).forEach(key -> assertThat(cache.get(key)).isEqualTo("old"));
    return cache;
  }

  private static void awaitRefreshed(Cache<Integer, String> cache, int keys) {
    for (int i = 0; i < keys; i++) {
      int key = i;
      await("key " + key + " is refreshed", () -> cache.get(key).equals("new"));
    }
  }
}
