package dev.larder.spring;

import dev.larder.jcache.LarderConfiguration;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.function.Consumer;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.ClassUtils;

/** Small applications on whichever version of Boot is on the class path. */
final class Apps {
  private static final Set<String> WANTED =
      Set.of(
          "LarderAutoConfiguration",
          "HibernateRegionsAutoConfiguration",
          "UnreadSettingsAutoConfiguration",
          "CacheAutoConfiguration",
          "CacheMetricsAutoConfiguration",
          "MetricsAutoConfiguration",
          "CompositeMeterRegistryAutoConfiguration",
          "SimpleMetricsExportAutoConfiguration");

  @Configuration(proxyBeanMethods = false)
  @EnableCaching
  static class Caching {}

  private Apps() {}

  static ApplicationContextRunner caching() {
    return withoutCaching().withUserConfiguration(Caching.class);
  }

  static ApplicationContextRunner withoutCaching() {
    return new ApplicationContextRunner().withConfiguration(autoConfigurations(WANTED));
  }

  /** Takes simple names, because the packages differ between Boot's versions. */
  static AutoConfigurations autoConfigurations(Set<String> names) {
    Class<?>[] found =
        ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
            .filter(name -> names.contains(ClassUtils.getShortName(name)))
            .map(name -> ClassUtils.resolveClassName(name, null))
            .toArray(Class<?>[]::new);
    if (found.length != names.size()) {
      throw new AssertionError("Not all of " + names + " are registered");
    }
    return AutoConfigurations.of(found);
  }

  static Cache cache(ApplicationContext context, String name) {
    return context.getBean(CacheManager.class).getCache(name);
  }

  @SuppressWarnings("unchecked") // A class literal cannot carry type arguments.
  static LarderConfiguration<Object, Object> settingsOf(ApplicationContext context, String name) {
    return ((javax.cache.Cache<Object, Object>) cache(context, name).getNativeCache())
        .getConfiguration(LarderConfiguration.class);
  }

  /** The customizer is a proxy because its interface's package depends on the Boot version. */
  static <T> ApplicationContextRunner withCustomizer(
      ApplicationContextRunner app, Class<T> type, Consumer<Object> customize) {
    Object customizer =
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (method.getDeclaringClass() == Object.class) {
                return method.invoke(customize, arguments);
              }
              customize.accept(arguments[0]);
              return null;
            });
    return app.withBean(type, () -> type.cast(customizer));
  }
}
