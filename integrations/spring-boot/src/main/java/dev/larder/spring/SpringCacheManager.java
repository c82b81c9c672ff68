package dev.larder.spring;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.cache.Cache;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * A live view of a JCache manager. It is a {@link JCacheCacheManager} so that customizers and
 * injection points written for Boot's own set-up go on working.
 */
class SpringCacheManager extends JCacheCacheManager implements DisposableBean {
  private static final int SECOND_LEVEL_THREADS = 16;

  private record View(javax.cache.Cache<?, ?> source, Cache cache) {}

  private final CacheManager manager;
  private final @Nullable Configuration<?, ?> template;
  private final TaskDecorator callerContext;
  private final Map<String, View> views = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor secondLevelReads = newPool();

  /** Creates missing caches from the template, if there is one. */
  SpringCacheManager(
      CacheManager manager, @Nullable Configuration<?, ?> template, TaskDecorator callerContext) {
    super(manager);
    this.manager = manager;
    this.template = template;
    this.callerContext = callerContext;
  }

  @Override
  public @Nullable Cache getCache(String name) {
    View view = views.get(name);
    if (view != null && !view.source.isClosed()) {
      return view.cache;
    }
    javax.cache.Cache<Object, Object> source = findOrCreate(name);
    if (source == null) {
      views.remove(name);
      return null;
    }
    var adapted = new SpringCache(source, isAllowNullValues(), callerContext, secondLevelReads);
    View fresh = new View(source, decorateCache(adapted));
    return views.merge(name, fresh, (old, created) -> old.source.isClosed() ? created : old).cache;
  }

  @Override
  public Collection<String> getCacheNames() {
    return Caches.namesIn(manager);
  }

  @Override
  protected Collection<Cache> loadCaches() {
    return List.of();
  }

  @Override
  public void resetCaches() {
    if (!manager.isClosed()) {
      for (String name : getCacheNames()) {
        Cache cache = getCache(name);
        if (cache != null) {
          cache.invalidate();
        }
      }
    }
  }

  @Override
  public void destroy() {
    secondLevelReads.shutdown();
  }

  private javax.cache.@Nullable Cache<Object, Object> findOrCreate(String name) {
    javax.cache.Cache<Object, Object> existing = manager.getCache(name);
    if (existing != null || template == null) {
      return existing;
    }
    try {
      manager.createCache(name, template);
    } catch (CacheException e) {
      boolean anotherThreadCreatedIt = manager.getCache(name) != null;
      if (!anotherThreadCreatedIt) {
        throw e;
      }
    }
    return manager.getCache(name);
  }

  /** The pool has threads only while asynchronous methods use a disk or Redis level. */
  private static ThreadPoolExecutor newPool() {
    var threads = new CustomizableThreadFactory("larder-spring-");
    threads.setDaemon(true);
    var pool =
        new ThreadPoolExecutor(
            SECOND_LEVEL_THREADS,
            SECOND_LEVEL_THREADS,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            threads);
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
