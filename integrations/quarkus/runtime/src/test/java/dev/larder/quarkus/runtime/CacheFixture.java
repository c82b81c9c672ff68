package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import org.junit.jupiter.api.AfterEach;

/** A Quarkus cache on a real Larder one. */
abstract class CacheFixture {
  private final LarderCachingProvider provider = new LarderCachingProvider();
  private final Workers workers = new Workers(getClass().getClassLoader());

  final Cache<Object, Object> store = newStore("plain", byReference());
  final QuarkusCache cache = adapt(store);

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

  final QuarkusCache adapt(Cache<Object, Object> store) {
    return new QuarkusCache(store, workers);
  }

  static Object await(Uni<?> uni) {
    return uni.await().atMost(Duration.ofSeconds(30));
  }

  static <T> T await(CompletableFuture<T> future) {
    return future.orTimeout(30, TimeUnit.SECONDS).join();
  }
}
