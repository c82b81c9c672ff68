package dev.larder.spring;

import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What Spring's caches and Hibernate's regions both need, and either may be without the other. */
@Configuration(proxyBeanMethods = false)
final class ManagersConfiguration {
  @Bean
  Managers larderManagers(
      ConfigurableApplicationContext context,
      ObjectProvider<javax.cache.configuration.Configuration<?, ?>> templates) {
    return new Managers(context, templates);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(MeterBinder.class)
  static final class Meters {
    @Bean
    MeterBinder larderCacheMeters(Managers managers) {
      return registry ->
          managers.watch((name, manager) -> manager.observe(new CacheMeters(registry, name)));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
  static final class Actuator {
    @Bean
    @ConditionalOnAvailableEndpoint
    LarderEndpoint larderEndpoint(Managers managers) {
      return new LarderEndpoint(managers);
    }
  }
}
