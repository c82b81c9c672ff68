package dev.larder.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.SimpleCacheResolver;
import org.springframework.cache.support.CompositeCacheManager;
import org.springframework.cache.transaction.TransactionAwareCacheManagerProxy;

/** Looks at the aspect that runs an application's cache annotations. */
final class Aspects {
  private Aspects() {}

  /** Returns null if caching is not enabled. */
  static @Nullable CacheAspectSupport in(ListableBeanFactory beans) {
    return beans.getBeanProvider(CacheAspectSupport.class).getIfUnique();
  }

  /** Returns whether a {@code CachingConfigurer} has given it a manager in place of the bean. */
  static boolean ignoresTheBean(CacheAspectSupport aspect, ListableBeanFactory beans) {
    if (!(aspect.getCacheResolver() instanceof SimpleCacheResolver resolver)) {
      return false;
    }
    CacheManager used = resolver.getCacheManager();
    boolean mayWrapIt =
        used instanceof CompositeCacheManager || used instanceof TransactionAwareCacheManagerProxy;
    return !mayWrapIt && !beans.getBeansOfType(CacheManager.class).containsValue(used);
  }

  /** Returns whether a cache gets to see the calls of {@code @Cacheable} without {@code sync}. */
  static boolean showsCallsTo(String cacheName, CacheAspectSupport aspect) {
    if (!(aspect instanceof LoadingCacheInterceptor)) {
      return false;
    }
    if (aspect.getCacheResolver() instanceof SimpleCacheResolver resolver
        && !(resolver.getCacheManager() instanceof SpringCacheManager)) {
      Cache cache = resolver.getCacheManager().getCache(cacheName);
      return cache == null || CallsCache.oursBehind(cache) != null;
    }
    return true;
  }
}
