package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import io.quarkus.cache.Cache;
import io.quarkus.cache.CacheManager;
import io.quarkus.cache.CacheManagerInfo;
import io.quarkus.cache.runtime.CacheConfig.CaffeineConfig;
import io.quarkus.cache.runtime.CacheManagerImpl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What Quarkus gets for {@code quarkus.cache.type=larder}. */
final class BackEnd implements CacheManagerInfo {
  private final javax.cache.CacheManager manager;
  private final CaffeineConfig caffeine;
  private final Workers workers;

  BackEnd(javax.cache.CacheManager manager, CaffeineConfig caffeine, Workers workers) {
    this.manager = manager;
    this.caffeine = caffeine;
    this.workers = workers;
  }

  @Override
  public boolean supports(Context context) {
    return context.cacheEnabled() && context.cacheType().equals("larder");
  }

  /** Creates the caches at once, so that they exist before any bean can see the JCache manager. */
  @Override
  public Supplier<CacheManager> get(Context context) {
    Map<String, Cache> caches = new HashMap<>();
    List<LarderCache<?, ?>> stores = new ArrayList<>();
    for (String name : context.cacheNames()) {
      var configuration = new LarderConfiguration<Object, Object>().setStoreByValue(false);
      CaffeineSettings.apply(caffeine, name, configuration);
      javax.cache.Cache<Object, Object> store = manager.createCache(name, configuration);
      caches.put(name, new QuarkusCache(store, workers));
      stores.add(store.unwrap(LarderCache.class));
    }
    return () -> {
      // Only now is Micrometer configured, with the application's meter filters.
      if (context.metrics() == Context.Metrics.MICROMETER) {
        stores.forEach(CacheMeters::register);
      }
      return new CacheManagerImpl(caches);
    };
  }
}
