package dev.larder.spring;

import java.util.Optional;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.cache.Cache;
import org.springframework.cache.Cache.ValueRetrievalException;
import org.springframework.cache.Cache.ValueWrapper;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.interceptor.SimpleCacheResolver;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Runs a {@link PlainCacheable} method. It makes the calls on the cache, the method and the error
 * handler that Spring would make, without working out anew what the annotation means. At whatever
 * point a call turns out to need more, Spring goes on from there.
 */
final class ShortPath {
  private final LoadingCacheInterceptor spring;
  private final SimpleCacheResolver resolver;
  private final PlainCacheable cacheable;

  /** Spares most misses a search of the reactive types. Any class that a race leaves is right. */
  private @Nullable Class<?> knownToBeReady;

  ShortPath(
      LoadingCacheInterceptor spring, SimpleCacheResolver resolver, PlainCacheable cacheable) {
    this.spring = spring;
    this.resolver = resolver;
    this.cacheable = cacheable;
  }

  /** Like Spring, throws the method's exception in a {@link ThrowableWrapper}. */
  @Nullable Object call(ProxyMethodInvocation invocation, Object target) {
    Cache cache = plainCache();
    Object key = cache == null ? null : cacheable.keyOf(invocation.getArguments());
    if (cache == null || key == null) {
      return spring.inFull(invocation, target);
    }
    if (cacheable.sync()) {
      return asReturned(load(cache, key, invocation));
    }
    ValueWrapper hit = spring.lookUp(cache, key);
    return hit != null ? asReturned(hit.get()) : afterMiss(cache, key, invocation, target);
  }

  /** Asks for the cache at each call, since it may have been destroyed and created again. */
  private @Nullable Cache plainCache() {
    if (!(resolver.getCacheManager() instanceof SpringCacheManager manager)) {
      return null;
    }
    Cache cache = manager.getCache(cacheable.cacheName());
    SpringCache ours = cache == null ? null : CallsCache.oursBehind(cache);
    return ours == null || ours.needsTheMethod() ? null : cache;
  }

  private @Nullable Object load(Cache cache, Object key, MethodInvocation invocation) {
    try {
      return spring.load(cache, key, () -> ObjectUtils.unwrapOptional(Call.run(invocation)));
    } catch (ValueRetrievalException e) {
      ReflectionUtils.rethrowRuntimeException(e.getCause());
      throw e;
    }
  }

  private @Nullable Object afterMiss(
      Cache cache, Object key, ProxyMethodInvocation invocation, Object target) {
    if (cacheable.unless() == PlainCacheable.Unless.EXPRESSION) {
      return spring.afterMiss(invocation, target, key, () -> proceed(invocation));
    }
    Object returned = proceed(invocation);
    Object value = ObjectUtils.unwrapOptional(returned);
    if (value != null && !isReady(value)) {
      return spring.afterMiss(invocation, target, key, () -> returned);
    }
    if (value != null || cacheable.unless() == PlainCacheable.Unless.NEVER) {
      spring.store(cache, key, value);
    }
    return returned;
  }

  /** Spring waits for a future or a publisher, even from a method declared to return less. */
  private boolean isReady(Object value) {
    Class<?> type = value.getClass();
    if (type != knownToBeReady) {
      if (PlainCacheable.isAsynchronous(type)) {
        return false;
      }
      knownToBeReady = type;
    }
    return true;
  }

  private @Nullable Object asReturned(@Nullable Object value) {
    return cacheable.returnsOptional() && !(value instanceof Optional)
        ? Optional.ofNullable(value)
        : value;
  }

  private static @Nullable Object proceed(MethodInvocation invocation) {
    try {
      return invocation.proceed();
    } catch (Throwable thrown) {
      throw new ThrowableWrapper(thrown);
    }
  }
}
