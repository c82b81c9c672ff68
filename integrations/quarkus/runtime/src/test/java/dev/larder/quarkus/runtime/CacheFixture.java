package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import io.smallrye.mutiny.Uni;
import java.net.URI;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import javax.cache.Cache;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;

/** A Quarkus cache on a real Larder one. */
abstract class CacheFixture {
  private final LarderCachingProvider provider = new LarderCachingProvider();
  private final AtomicLong nanos = new AtomicLong();
  private final Workers workers = new Workers(getClass().getClassLoader());

  final Cache<Object, Object> store = newStore("plain", byReference());
  final CaffeineCompatibleCache cache = adapt(store);

  @AfterEach
  void closeCaches() {
    workers.close();
    provider.close();
  }

  static LarderConfiguration<Object, Object> byReference() {
    return new LarderConfiguration<>().setStoreByValue(false);
  }

  final Cache<Object, Object> newStore(
      String name, LarderConfiguration<Object, Object> configuration) {
    return provider.getCacheManager().createCache(name, configuration);
  }

  /** Returns a cache whose time moves only by {@link #pass}. */
  final CaffeineCompatibleCache onClock(LarderConfiguration<Object, Object> configuration) {
    var settings = new Properties();
    settings.put("larder.clock", (LongSupplier) nanos::get);
    return adapt(
        provider
            .getCacheManager(URI.create("larder:clocked"), getClass().getClassLoader(), settings)
            .createCache("clocked", configuration));
  }

  final void pass(Duration time) {
    nanos.addAndGet(time.toNanos());
  }

  final CaffeineCompatibleCache adapt(Cache<Object, Object> store) {
    return new CaffeineCompatibleCache(store, workers);
  }

  static void eventually(Runnable assertion) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(assertion::run);
  }

  static Object await(Uni<?> uni) {
    return uni.await().atMost(Duration.ofSeconds(30));
  }

  static <T> T await(CompletableFuture<T> future) {
    return future.orTimeout(30, TimeUnit.SECONDS).join();
  }
}
