package dev.larder.jcache.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.testing.Managers;
import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.distributed.proxy.ProxyManager;
import io.github.bucket4j.grid.jcache.Bucket4jJCache;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bucket4j creates and drains a bucket in entry processors, so a lost update grants too much. */
class Bucket4jTest {
  private static final int CALLERS = 8;
  private static final int BUCKETS = 4;
  private static final int LIMIT = 1_000;
  private static final BucketConfiguration YEARLY =
      BucketConfiguration.builder()
          .addLimit(limit -> limit.capacity(LIMIT).refillIntervally(LIMIT, Duration.ofDays(365)))
          .build();

  @ParameterizedTest
  @ValueSource(strings = {"store-by-value=true", "store-by-value=false", "expire-after-access=1d"})
  @Timeout(120)
  void grantsExactlyItsLimitToConcurrentCallers(String setting) throws Exception {
    AtomicIntegerArray granted = new AtomicIntegerArray(BUCKETS);
    ExecutorService threads = Executors.newFixedThreadPool(CALLERS);
    try (CacheManager manager = Managers.open("larder.caches.buckets." + setting)) {
      Cache<Integer, byte[]> cache = manager.createCache("buckets", new MutableConfiguration<>());
      ProxyManager<Integer> buckets = Bucket4jJCache.entryProcessorBasedBuilder(cache).build();
      CyclicBarrier start = new CyclicBarrier(CALLERS);
      Callable<Void> caller =
          () -> {
            for (int key = 0; key < BUCKETS; key++) {
              var bucket = buckets.getProxy(key, () -> YEARLY);
              start.await();
              for (int attempt = 0; attempt < 2 * LIMIT / CALLERS; attempt++) {
                if (bucket.tryConsume(1)) {
                  granted.incrementAndGet(key);
                }
              }
            }
            return null;
          };
      for (Future<Void> result : threads.invokeAll(Collections.nCopies(CALLERS, caller))) {
        result.get();
      }
    } finally {
      threads.shutdownNow();
    }

    assertThat(granted).containsExactly(LIMIT, LIMIT, LIMIT, LIMIT);
  }
}
