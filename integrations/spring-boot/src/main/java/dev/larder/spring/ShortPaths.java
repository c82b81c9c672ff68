package dev.larder.spring;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.cache.annotation.AnnotationCacheOperationSource;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationSource;
import org.springframework.cache.interceptor.SimpleCacheResolver;
import org.springframework.cache.interceptor.SimpleKeyGenerator;

/**
 * Decides once for each method of each class whether it has a {@link ShortPath}. Spring too settles
 * a method's annotations, key generator and resolver at its first call.
 */
final class ShortPaths {
  private final LoadingCacheInterceptor spring;
  private final @Nullable CacheOperationSource source;
  private final Map<Class<?>, Map<Method, Optional<ShortPath>>> byClass = new ConcurrentHashMap<>();

  ShortPaths(LoadingCacheInterceptor spring) {
    this.spring = spring;
    this.source = spring.getCacheOperationSource();
  }

  @SuppressWarnings("ReferenceEquality") // Sources can be equal and yet have other defaults.
  @Nullable ShortPath find(Method method, Object target) {
    if (spring.getCacheOperationSource() != source) {
      return null;
    }
    Class<?> targetClass = AopProxyUtils.ultimateTargetClass(target);
    Map<Method, Optional<ShortPath>> byMethod = byClass.get(targetClass);
    Optional<ShortPath> known = byMethod == null ? null : byMethod.get(method);
    return known != null ? known.orElse(null) : remember(method, targetClass);
  }

  private @Nullable ShortPath remember(Method method, Class<?> targetClass) {
    ShortPath path = decide(method, targetClass);
    byClass
        .computeIfAbsent(targetClass, absent -> new ConcurrentHashMap<>())
        .put(method, Optional.ofNullable(path));
    return path;
  }

  /** Classes are matched exactly, since a subclass may answer differently at each call. */
  private @Nullable ShortPath decide(Method method, Class<?> targetClass) {
    if (source == null
        || source.getClass() != AnnotationCacheOperationSource.class
        || !(spring.getCacheResolver() instanceof SimpleCacheResolver resolver)
        || resolver.getClass() != SimpleCacheResolver.class) {
      return null;
    }
    Collection<CacheOperation> operations = source.getCacheOperations(method, targetClass);
    if (operations == null) {
      return null;
    }
    boolean hasDefaultKeys = spring.getKeyGenerator().getClass() == SimpleKeyGenerator.class;
    PlainCacheable cacheable = PlainCacheable.of(method, targetClass, operations, hasDefaultKeys);
    if (cacheable == null) {
      return null;
    }
    spring.settle(operations.iterator().next(), method, targetClass);
    return new ShortPath(spring, resolver, cacheable);
  }
}
