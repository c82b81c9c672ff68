package dev.larder.spring;

import java.util.Properties;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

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
@Import(ManagersConfiguration.class)
public final class LarderAutoConfiguration {
  private final ConfigurableApplicationContext context;
  private final SpringCacheProperties properties;
  private final Managers managers;

  LarderAutoConfiguration(ConfigurableApplicationContext context, Managers managers) {
    this.context = context;
    this.properties = new SpringCacheProperties(context.getEnvironment());
    this.managers = managers;
  }

  @Bean
  ObservableCacheManager jCacheCacheManager() {
    var extra = new Properties();
    extra.setProperty("larder.on-demand", String.valueOf(properties.createsOnDemand()));
    String spec = properties.text(SpringCacheProperties.CAFFEINE_SPEC);
    if (!spec.isEmpty()) {
      extra.setProperty(SpringCacheProperties.CAFFEINE_SPEC, spec);
    }
    return managers.openMain(properties.cacheNames(), extra);
  }

  @Bean
  @ConditionalOnBean(CacheAspectSupport.class)
  SpringCacheManager cacheManager(ObservableCacheManager jCacheCacheManager) {
    // The provider's own create-missing stays off unless asked for: code that creates a cache
    // when getCache gives null would otherwise lose its configuration without a word.
    var manager =
        new SpringCacheManager(
            jCacheCacheManager,
            properties.createsOnDemand() ? managers.template() : null,
            new CallerContext(context));
    new BootCustomizers(context).customize(manager);
    return manager;
  }

  @Bean
  @ConditionalOnBean(CacheInterceptor.class)
  static LoadingCacheInterceptor.Installer larderInterceptorInstaller(
      BeanFactory beans, Environment environment) {
    return new LoadingCacheInterceptor.Installer(
        beans, new SpringCacheProperties(environment).wantsShortPaths());
  }

  @Bean
  TrialAtStart larderTrialAtStart(ObservableCacheManager jCacheCacheManager) {
    return new TrialAtStart(context, jCacheCacheManager, managers.template());
  }
}
