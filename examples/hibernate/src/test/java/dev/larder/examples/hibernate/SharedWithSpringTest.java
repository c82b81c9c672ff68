package dev.larder.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.EntityManagerFactory;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.CacheManager;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.Test;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

class SharedWithSpringTest {
  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  @EnableCaching
  @Import(Greeter.class)
  static class Application {
    @Bean
    HibernatePropertiesCustomizer secondLevelCache(CacheManager manager) {
      return properties -> properties.put("hibernate.javax.cache.cache_manager", manager);
    }
  }

  static class Greeter {
    private final AtomicInteger calls = new AtomicInteger();

    @Cacheable("greetings")
    public String greet(String name) {
      return "Hello " + name + ", visitor " + calls.incrementAndGet();
    }
  }

  @Test
  void regionsAndSpringsCachesHaveOneManagerWithSpringsSettings() {
    CacheManager manager;
    try (var context =
        new SpringApplicationBuilder(Application.class)
            .bannerMode(Banner.Mode.OFF)
            .properties(
                "spring.jpa.properties.hibernate.cache.region.factory_class=jcache",
                "spring.jpa.properties.hibernate.javax.cache.missing_cache_strategy=create",
                "spring.jpa.properties.hibernate.generate_statistics=true",
                "spring.jpa.properties.hibernate.hbm2ddl.import_files=library.sql",
                "spring.jpa.hibernate.naming.physical-strategy="
                    + "org.hibernate.boot.model.naming.PhysicalNamingStrategyStandardImpl",
                "larder.caches.books.max-entries=1")
            .run()) {
      manager = context.getBean(CacheManager.class);
      var sessions = context.getBean(EntityManagerFactory.class).unwrap(SessionFactory.class);
      Greeter greeter = context.getBean(Greeter.class);

      assertThat(greeter.greet("Ada")).isEqualTo(greeter.greet("Ada"));
      assertThat(statementsToFind(sessions, 1)).isOne();
      assertThat(statementsToFind(sessions, 1)).isZero();
      assertThat(statementsToFind(sessions, 2)).isOne();
      assertThat(statementsToFind(sessions, 1)).isOne();
      assertThat(manager.getCacheNames()).contains("greetings", "books", "shelf-marks");
    }
    assertThat(manager.isClosed()).isTrue();
  }

  private static long statementsToFind(SessionFactory sessions, long bookId) {
    sessions.getStatistics().clear();
    Book book = sessions.fromTransaction(session -> session.find(Book.class, bookId));
    assertThat(book).isNotNull();
    return sessions.getStatistics().getPrepareStatementCount();
  }
}
