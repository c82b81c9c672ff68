package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.cache.Cache.ValueRetrievalException;
import org.springframework.cache.Cache.ValueWrapper;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SpringCacheTest {
  private final CacheManager manager = new LarderCachingProvider().getCacheManager();
  private final Cache<Object, Object> store =
      manager.createCache("values", new MutableConfiguration<>().setStoreByValue(false));
  private final SpringCache cache = new SpringCache(store, true, task -> task, Runnable::run);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CompletableFuture<String> slowResult = new CompletableFuture<>();

  @AfterEach
  void close() {
    threads.shutdownNow();
    manager.close();
  }

  @Test
  void anEvictionNeitherWaitsForABlockingLoadNorIsUndoneByIt() throws Exception {
    Future<String> loading = startSlowLoad();
    cache.evict("a");
    slowResult.complete("stale");

    assertThat(loading.get()).isEqualTo("stale");
    assertThat(cache.get("a")).isNull();
  }

  @Test
  void anAsynchronousCallerJoinsABlockingLoadWithoutBlocking() throws Exception {
    Future<String> loading = startSlowLoad();
    var joined = cache.retrieve("a", () -> CompletableFuture.completedFuture("second load"));
    assertThat(joined).isNotDone();
    slowResult.complete("A");

    assertThat(joined.get()).isEqualTo(loading.get()).isEqualTo("A");
  }

  @Test
  void aLoadersExceptionArrivesInSpringsWrapper() {
    var failure = new IOException("down");
    Callable<String> failing =
        () -> {
          throw failure;
        };

    assertThatThrownBy(() -> cache.get("a", failing))
        .isInstanceOf(ValueRetrievalException.class)
        .cause()
        .isSameAs(failure);
  }

  @Test
  void anErrorFreesTheKey() {
    Callable<String> overflow =
        () -> {
          throw new StackOverflowError();
        };

    assertThatThrownBy(() -> cache.get("a", overflow)).isInstanceOf(StackOverflowError.class);
    assertThat(cache.get("a", () -> "A")).isEqualTo("A");
    assertThat(store.get("a")).isEqualTo("A");
  }

  @Test
  void loadsThatNeedEachOthersKeysBothEnd() throws Exception {
    var bothLoading = new CyclicBarrier(2);
    Future<String> first = threads.submit(() -> loadThenNeed("a", "b", bothLoading));
    Future<String> second = threads.submit(() -> loadThenNeed("b", "a", bothLoading));

    assertThat(first.get()).isEqualTo("inner");
    assertThat(second.get()).isEqualTo("inner");
  }

  @Test
  void afterAnEvictionReturnsNoReaderSeesAnOlderValue() throws Exception {
    var source = new AtomicInteger();
    Future<?> reader =
        threads.submit(
            () -> {
              while (source.get() < 20_000) {
                cache.retrieve("a", () -> CompletableFuture.completedFuture(source.get())).join();
              }
            });

    while (source.get() < 20_000) {
      int version = source.incrementAndGet();
      cache.evict("a");
      assertThat(cache.get("a", source::get)).isEqualTo(version);
    }
    reader.get();
  }

  @Test
  void aSecondLevelIsNotReadOnTheCallersThread(@TempDir Path folder) {
    Queue<Runnable> tasks = new ArrayDeque<>();
    var tiered =
        new SpringCache(
            manager.createCache("tiered", new LarderConfiguration<>().setDiskPath(folder)),
            true,
            task -> task,
            tasks::add);
    var loadedOn =
        tiered.retrieve(
            "a", () -> CompletableFuture.completedFuture(Thread.currentThread().getName()));
    assertThat(loadedOn.join()).isNotEqualTo(Thread.currentThread().getName());

    var found = tiered.retrieve("a");
    assertThat(found).isNotDone();
    tasks.remove().run();
    assertThat(((ValueWrapper) found.join()).get()).isEqualTo(loadedOn.join());
  }

  @Test
  void aCachesOwnLoaderIsAskedBeforeTheMethod() {
    CacheLoader<Object, Object> loader =
        new CacheLoader<>() {
          @Override
          public Object load(Object key) {
            return key.equals("unknown") ? null : "loader's";
          }

          @Override
          public Map<Object, Object> loadAll(Iterable<?> keys) {
            throw new UnsupportedOperationException();
          }
        };
    var configuration =
        new MutableConfiguration<>().setReadThrough(true).setCacheLoaderFactory(() -> loader);
    var through =
        new SpringCache(
            manager.createCache("through", configuration), true, task -> task, Runnable::run);

    assertThat(through.get("a", () -> "method's")).isEqualTo("loader's");
    assertThat(through.retrieve("b", () -> slowResult)).isCompletedWithValue("loader's");
    assertThat(through.get("unknown", () -> "method's")).isEqualTo("method's");
  }

  @Test
  void aClosedCacheSaysSo() {
    store.close();

    assertThatThrownBy(() -> cache.get("a", () -> "A")).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(cache.retrieve("a", () -> slowResult)::join)
        .hasCauseInstanceOf(IllegalStateException.class);
  }

  @Test
  void writesReportWhatWasThere() {
    assertThat(cache.putIfAbsent("a", null)).isNull();
    assertThat(cache.putIfAbsent("a", "A").get()).isNull();
    assertThat(cache.evictIfPresent("a")).isTrue();
    assertThat(cache.evictIfPresent("a")).isFalse();
    cache.put("b", "B");
    assertThat(cache.invalidate()).isTrue();
    assertThat(cache.invalidate()).isFalse();
  }

  private String loadThenNeed(String key, String otherKey, CyclicBarrier bothLoading) {
    return cache.get(
        key,
        () -> {
          bothLoading.await();
          return cache.get(otherKey, () -> "inner");
        });
  }

  private Future<String> startSlowLoad() throws InterruptedException {
    var started = new CountDownLatch(1);
    Callable<String> method =
        () -> {
          started.countDown();
          return slowResult.get();
        };
    Future<String> loading = threads.submit(() -> cache.get("a", method));
    started.await();
    return loading;
  }
}
