package dev.larder.spring;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.cache.annotation.CacheDefaults;
import javax.cache.annotation.CacheResult;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationSource;
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** The caches of the default manager that the annotations on an application's beans name. */
final class AnnotatedCaches {
  private final CacheAspectSupport aspect;
  private final Set<String> all = new TreeSet<>();
  private final Set<String> withoutSync = new TreeSet<>();
  private final Set<String> ofCacheResult = new TreeSet<>();

  AnnotatedCaches(ConfigurableListableBeanFactory beans, CacheAspectSupport aspect) {
    this.aspect = aspect;
    Set<Class<?>> seen = new HashSet<>();
    for (String name : beans.getBeanDefinitionNames()) {
      if (mayBeAdvised(beans, name)) {
        // A repository has its annotations on its interfaces, which only its proxy's class shows.
        read(beans.getType(name, false), seen);
        read(AutoProxyUtils.determineTargetClass(beans, name), seen);
      }
    }
  }

  Set<String> all() {
    return all;
  }

  /** Returns the caches of {@code @Cacheable} methods that Spring looks up and fills by itself. */
  Set<String> withoutSync() {
    return withoutSync;
  }

  /** Returns the caches of JSR-107's {@code @CacheResult} methods. */
  Set<String> ofCacheResult() {
    return ofCacheResult;
  }

  private boolean mayBeAdvised(ConfigurableListableBeanFactory beans, String name) {
    if (beans.getBeanDefinition(name).isAbstract()) {
      return false;
    }
    Object bean = beans.getSingleton(name);
    boolean woven = !(aspect instanceof CacheInterceptor);
    return woven || bean == null || bean instanceof SpringProxy || bean instanceof FactoryBean;
  }

  private void read(@Nullable Class<?> beanType, Set<Class<?>> seen) {
    CacheOperationSource source = aspect.getCacheOperationSource();
    Class<?> type = beanType == null ? null : ClassUtils.getUserClass(beanType);
    if (source == null || type == null || !seen.add(type) || !source.isCandidateClass(type)) {
      return;
    }
    Method[] methods;
    try {
      methods = ReflectionUtils.getUniqueDeclaredMethods(type);
    } catch (IllegalStateException refersToAMissingClass) {
      return;
    }
    for (Method method : methods) {
      Collection<CacheOperation> operations = source.getCacheOperations(method, type);
      (operations == null ? List.<CacheOperation>of() : operations).forEach(this::add);
      addCacheResult(method, type);
    }
  }

  private void add(CacheOperation operation) {
    if (operation.getCacheManager().isEmpty() && operation.getCacheResolver().isEmpty()) {
      all.addAll(operation.getCacheNames());
      if (operation instanceof CacheableOperation cacheable && !cacheable.isSync()) {
        withoutSync.addAll(operation.getCacheNames());
      }
    }
  }

  private void addCacheResult(Method method, Class<?> type) {
    CacheResult result = method.getAnnotation(CacheResult.class);
    if (result == null) {
      return;
    }
    CacheDefaults defaults = AnnotatedElementUtils.findMergedAnnotation(type, CacheDefaults.class);
    String name =
        result.cacheName().isEmpty() && defaults != null
            ? defaults.cacheName()
            : result.cacheName();
    if (!name.isEmpty()) {
      all.add(name);
      ofCacheResult.add(name);
    }
  }
}
