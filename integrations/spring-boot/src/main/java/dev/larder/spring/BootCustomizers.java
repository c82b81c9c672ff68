package dev.larder.spring;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.CacheManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Applies the customizer beans that Boot's own JCache set-up would. Their types are in one package
 * in Boot 3 and in another in Boot 4, so one jar can reach them only by reflection.
 */
final class BootCustomizers {
  private static final List<String> PACKAGES =
      List.of(
          "org.springframework.boot.cache.autoconfigure.",
          "org.springframework.boot.autoconfigure.cache.");

  private final BeanFactory beans;

  BootCustomizers(BeanFactory beans) {
    this.beans = beans;
  }

  void customize(Properties properties) {
    applyAll("JCachePropertiesCustomizer", Properties.class, properties);
  }

  void customize(javax.cache.CacheManager manager) {
    applyAll("JCacheManagerCustomizer", javax.cache.CacheManager.class, manager);
  }

  /** Leaves it to Boot to pick the customizers whose type argument fits the manager. */
  void customize(CacheManager manager) {
    Class<?> type = bootType("CacheManagerCustomizers");
    Object all =
        BeanUtils.instantiateClass(
            Objects.requireNonNull(ClassUtils.getConstructorIfAvailable(type, List.class)),
            beansOf(bootType("CacheManagerCustomizer")));
    ReflectionUtils.invokeMethod(customizeMethod(type, CacheManager.class), all, manager);
  }

  private <T> void applyAll(String typeName, Class<T> targetType, T target) {
    Class<?> type = bootType(typeName);
    for (Object customizer : beansOf(type)) {
      ReflectionUtils.invokeMethod(customizeMethod(type, targetType), customizer, target);
    }
  }

  private List<?> beansOf(Class<?> type) {
    return beans.getBeanProvider(type).orderedStream().toList();
  }

  private static Method customizeMethod(Class<?> type, Class<?> targetType) {
    return ClassUtils.getMethod(type, "customize", targetType);
  }

  static Class<?> bootType(String simpleName) {
    ClassLoader loader = BootCustomizers.class.getClassLoader();
    for (String prefix : PACKAGES) {
      if (ClassUtils.isPresent(prefix + simpleName, loader)) {
        return ClassUtils.resolveClassName(prefix + simpleName, loader);
      }
    }
    throw new IllegalStateException(
        "Larder's starter needs spring-boot-starter-cache 3.5 or 4; %s is missing"
            .formatted(simpleName));
  }
}
