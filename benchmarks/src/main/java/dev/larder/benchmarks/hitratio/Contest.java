package dev.larder.benchmarks.hitratio;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import java.util.function.BiConsumer;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** Three caches of one size that get the same requests, with a put after each miss. */
final class Contest implements AutoCloseable {
  /** Hit ratios in percent. */
  record Score(long entries, double lru, double adaptive, double caffeine) {
    /** By how many points adaptive beats the better of the other two. */
    double margin() {
      return adaptive - Math.max(lru, caffeine);
    }
  }

  private final long entries;
  private final Cache<String, Boolean> lru;
  private final Cache<String, Boolean> adaptive;
  private final com.github.benmanes.caffeine.cache.Cache<String, Boolean> caffeine;
  private long requests;
  private long lruHits;
  private long adaptiveHits;
  private long caffeineHits;

  Contest(long entries) {
    this.entries = entries;
    lru = larder(entries, "lru");
    adaptive = larder(entries, "adaptive");
    // On its default executor, Caffeine evicts later and so holds more than its bound.
    caffeine = Caffeine.newBuilder().maximumSize(entries).executor(Runnable::run).build();
  }

  void replay(List<String> keys) {
    requests += keys.size();
    lruHits += hits(keys, lru::get, lru::put);
    adaptiveHits += hits(keys, adaptive::get, adaptive::put);
    caffeineHits += hits(keys, caffeine::getIfPresent, caffeine::put);
  }

  Score score() {
    return new Score(
        entries,
        100.0 * lruHits / requests,
        100.0 * adaptiveHits / requests,
        100.0 * caffeineHits / requests);
  }

  @Override
  public void close() {
    lru.getCacheManager().close();
    adaptive.getCacheManager().close();
  }

  private static int hits(
      List<String> keys, Function<String, @Nullable Boolean> get, BiConsumer<String, Boolean> put) {
    int hits = 0;
    for (String key : keys) {
      if (get.apply(key) == null) {
        put.accept(key, true);
      } else {
        hits++;
      }
    }
    return hits;
  }

  private static Cache<String, Boolean> larder(long entries, String policy) {
    Properties settings = new Properties();
    settings.setProperty("larder.defaults.max-entries", Long.toString(entries));
    settings.setProperty("larder.defaults.policy", policy);
    CachingProvider provider =
        Caching.getCachingProvider("dev.larder.jcache.LarderCachingProvider");
    URI uri = URI.create("larder:hit-ratio-" + policy + "-" + entries);
    CacheManager manager =
        provider.getCacheManager(uri, provider.getDefaultClassLoader(), settings);
    return manager.createCache(
        "contest", new MutableConfiguration<String, Boolean>().setStoreByValue(false));
  }
}
