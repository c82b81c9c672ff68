package dev.larder.spring;

import dev.larder.jcache.LarderCachingProvider;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.Resource;

/**
 * Defines a JCache {@code CacheManager} from the {@code larder.*} properties and, when caching is
 * enabled, Spring's {@link CacheManager} on top of it. It backs off when the application defines
 * either manager or a {@code cacheResolver}.
 */
@AutoConfiguration(
    beforeName = {
      "org.springframework.boot.cache.autoconfigure.CacheAutoConfiguration",
      "org.springframework.boot.autoconfigure.cache.CacheAutoConfiguration"
    })
@Conditional(OnLarderChosen.class)
@ConditionalOnMissingBean(
    value = {CacheManager.class, javax.cache.CacheManager.class},
    name = "cacheResolver")
public final class LarderAutoConfiguration {
  private final ConfigurableApplicationContext context;
  private final Binder binder;
  private final BootCustomizers customizers;
  private final ObjectProvider<javax.cache.configuration.Configuration<?, ?>> templates;

  LarderAutoConfiguration(
      ConfigurableApplicationContext context,
      ObjectProvider<javax.cache.configuration.Configuration<?, ?>> templates) {
    this.context = context;
    this.binder = Binder.get(context.getEnvironment());
    this.customizers = new BootCustomizers(context);
    this.templates = templates;
  }

  @Bean
  ObservableCacheManager jCacheCacheManager() throws IOException {
    var manager = new ObservableCacheManager(openManager());
    try {
      List<String> names =
          binder.bind("spring.cache.cache-names", Bindable.listOf(String.class)).orElse(List.of());
      for (String name : names) {
        manager.createCache(name, template());
      }
      customizers.customize(manager);
      return manager;
    } catch (RuntimeException e) {
      // Spring closes only the beans that it was handed.
      manager.close();
      throw e;
    }
  }

  @Bean
  @ConditionalOnBean(CacheAspectSupport.class)
  SpringCacheManager cacheManager(ObservableCacheManager jCacheCacheManager) {
    // The provider's own create-missing stays off unless asked for: code that creates a cache
    // when getCache gives null would otherwise lose its configuration without a word.
    boolean onDemand = binder.bind("larder.create-missing", Boolean.class).orElse(true);
    var manager = new SpringCacheManager(jCacheCacheManager, onDemand ? template() : null);
    customizers.customize(manager);
    return manager;
  }

  private javax.cache.CacheManager openManager() throws IOException {
    var settings = new EnvironmentSettings(context.getEnvironment());
    Properties properties = settings.toProperties();
    properties.setProperty("larder.fallback.store-by-value", "false");
    properties.setProperty("larder.fallback.statistics", "true");
    customizers.customize(properties);
    try {
      // The shared provider would give one manager to all contexts in a JVM, such as those of a
      // test suite: all would get the settings of the first, and one would close it for the rest.
      return new LarderCachingProvider()
          .getCacheManager(settingsFile(), context.getClassLoader(), properties);
    } catch (CacheException e) {
      throw settings.withOrigin(e);
    }
  }

  private @Nullable URI settingsFile() throws IOException {
    String location = binder.bind("spring.cache.jcache.config", String.class).orElse("");
    if (location.isBlank()) {
      return null;
    }
    Resource file = context.getResource(location);
    if (!file.exists()) {
      throw new CacheException("spring.cache.jcache.config: there is no " + file.getDescription());
    }
    return file.getURI();
  }

  private javax.cache.configuration.Configuration<?, ?> template() {
    return templates.getIfAvailable(MutableConfiguration::new);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(MeterBinder.class)
  static final class Meters {
    @Bean
    MeterBinder larderCacheMeters(ObservableCacheManager manager) {
      return registry -> manager.observe(new CacheMeters(registry));
    }
  }
}
