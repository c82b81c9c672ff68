package dev.larder.spring;

import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.Properties;
import javax.cache.CacheManager;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;

/** Puts Hibernate's regions in the application's manager, whether or not Spring caches in it. */
@AutoConfiguration(
    after = LarderAutoConfiguration.class,
    afterName = {
      "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
      "org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration"
    })
@ConditionalOnClass(
    name = {
      "org.hibernate.cache.jcache.ConfigSettings",
      "org.springframework.orm.jpa.AbstractEntityManagerFactoryBean"
    })
@Import(ManagersConfiguration.class)
final class HibernateRegionsAutoConfiguration {
  @Bean
  @Conditional(OnLarderChosen.AsProvider.class)
  @ConditionalOnBean(EntityManagerFactory.class)
  @ConditionalOnMissingBean({CacheManager.class, JCacheCacheManager.class})
  ObservableCacheManager larderCacheManager(Managers managers) {
    return managers.openMain(List.of(), new Properties());
  }

  @Bean
  static HibernateRegions larderHibernateRegions(ConfigurableApplicationContext context) {
    return new HibernateRegions(context);
  }
}
