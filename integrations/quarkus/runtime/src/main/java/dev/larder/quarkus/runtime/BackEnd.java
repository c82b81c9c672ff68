package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderCache;
import io.quarkus.cache.Cache;
import io.quarkus.cache.CacheManager;
import io.quarkus.cache.CacheManagerInfo;
import io.quarkus.cache.runtime.CacheManagerImpl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What Quarkus gets for {@code quarkus.cache.type=larder}. */
final class BackEnd implements CacheManagerInfo {
  private final javax.cache.CacheManager manager;
  private final CaffeineSettings caffeine;
  private final Workers workers;

  BackEnd(javax.cache.CacheManager manager, CaffeineSettings caffeine, Workers workers) {
    this.manager = manager;
    this.caffeine = caffeine;
    this.workers = workers;
  }

  @Override
  public boolean supports(Context context) {
    return context.cacheEnabled() && context.cacheType().equals(LarderRecorder.CACHE_TYPE);
  }

  /** Creates the caches at once, so that they exist before any bean can see the JCache manager. */
  @Override
  public Supplier<CacheManager> get(Context context) {
    Map<String, Cache> caches = new HashMap<>();
    List<LarderCache<?, ?>> metered = new ArrayList<>();
    for (String name : context.cacheNames()) {
      var cache =
          new CaffeineCompatibleCache(manager.createCache(name, caffeine.of(name)), workers);
      caffeine.follow(cache);
      caches.put(name, cache);
      if (caffeine.isMetered(name, context.metrics() == Context.Metrics.MICROMETER)) {
        metered.add(cache.store);
      }
    }
    caffeine.warnOfOthersThan(caches.keySet());
    return () -> {
      // Only now is Micrometer configured, with the application's meter filters.
      for (LarderCache<?, ?> store : metered) {
        CacheMeters.register(store);
      }
      return new CacheManagerImpl(caches);
    };
  }
}
