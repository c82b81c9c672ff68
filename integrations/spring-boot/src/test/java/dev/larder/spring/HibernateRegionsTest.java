package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.spring.books.Book;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import javax.cache.CacheManager;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;

/** Saves five books in a region with room for two, and counts those that Hibernate finds cached. */
@ExtendWith(OutputCaptureExtension.class)
class HibernateRegionsTest {
  private static final String HIBERNATE = "spring.jpa.properties.hibernate.";

  @Configuration(proxyBeanMethods = false)
  @AutoConfigurationPackage(basePackageClasses = Book.class)
  static class Books {}

  @Configuration(proxyBeanMethods = false)
  static class OwnFactory {
    @Bean
    LocalContainerEntityManagerFactoryBean entityManagerFactory(DataSource database) {
      var factory = new LocalContainerEntityManagerFactoryBean();
      factory.setDataSource(database);
      factory.setPackagesToScan(Book.class.getPackageName());
      factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
      factory.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "create-drop"));
      return factory;
    }
  }

  @TempDir Path folder;

  private final ApplicationContextRunner withoutCaching =
      Apps.withoutCaching()
          .withConfiguration(
              Apps.autoConfigurations(
                  Set.of("DataSourceAutoConfiguration", "HibernateJpaAutoConfiguration")))
          .withUserConfiguration(Books.class)
          .withPropertyValues("larder.caches.books.max-entries=2");
  private final ApplicationContextRunner app =
      withoutCaching.withUserConfiguration(Apps.Caching.class);

  @ParameterizedTest
  @ValueSource(
      strings = {
        HIBERNATE + "cache.region.factory_class=jcache",
        HIBERNATE + "javax.cache.provider=org.ehcache.jsr107.EhcacheCachingProvider",
        "spring.cache.type=none"
      })
  void regionsHaveTheApplicationsManagerSettingsAndMeters(String property, CapturedOutput log) {
    app.withPropertyValues(property).run(HibernateRegionsTest::assertShared);

    assertThat(log).doesNotContain("Nothing reads", "HHH90001006");
  }

  @Test
  void cachingNeedNotBeEnabled() {
    withoutCaching.run(HibernateRegionsTest::assertShared);
  }

  @Test
  void theFactoryMayBeTheApplications() {
    app.withUserConfiguration(OwnFactory.class).run(HibernateRegionsTest::assertShared);
  }

  @Test
  void springMayCacheElsewhere(CapturedOutput log) {
    app.withBean("cacheManager", ConcurrentMapCacheManager.class)
        .withPropertyValues("larder.caches.users.max-entries=1")
        .run(HibernateRegionsTest::assertShared);

    assertThat(log).containsOnlyOnce("Nothing reads larder.caches.users.max-entries: ");
  }

  @Test
  void theManagerOutlivesHibernate() {
    app.run(
        context -> {
          context.getBean(EntityManagerFactory.class).close();

          assertThat(Apps.cache(context, "users").get(1, () -> "Ann")).isEqualTo("Ann");
        });
  }

  @Test
  void theApplicationsOwnManagerIsUsed() {
    CacheManager own = new LarderCachingProvider().getCacheManager();
    app.withBean("own", CacheManager.class, () -> own)
        .run(
            context -> {
              assertThat(booksCached(context)).isEqualTo(5);
              assertThat(own.getCache("books")).hasSize(5);
            });
  }

  @Test
  void aManagerThatHibernateWasGivenStays() {
    CacheManager given = new LarderCachingProvider().getCacheManager();
    app.withBean(
            LocalContainerEntityManagerFactoryBean.class,
            () -> {
              var factory =
                  new OwnFactory()
                      .entityManagerFactory(
                          new DriverManagerDataSource("jdbc:h2:mem:given;DB_CLOSE_DELAY=-1"));
              factory.getJpaPropertyMap().put("hibernate.javax.cache.cache_manager", given);
              return factory;
            })
        .run(
            context -> {
              assertThat(booksCached(context)).isEqualTo(5);
              assertThat(given.getCache("books")).hasSize(5);
              assertThat(context.getBean(CacheManager.class).getCacheNames()).isEmpty();
            });
  }

  @Test
  void aFileThatSpringNamesTooMakesNoSecondManager() throws IOException {
    String file = settingsFile();
    app.withPropertyValues(
            HIBERNATE + "javax.cache.uri=" + file, "spring.cache.jcache.config=" + file)
        .run(HibernateRegionsTest::assertShared);
  }

  @Test
  void aFileOfHibernatesOwnSparesSpringsCachesAndYieldsToTheProperties() throws IOException {
    app.withPropertyValues(HIBERNATE + "javax.cache.uri=" + settingsFile())
        .run(
            context -> {
              assertThat(booksCached(context)).isEqualTo(2);
              assertThat(sizeMeter(context, "hibernate")).isEqualTo(2);
              assertThat(Apps.settingsOf(context, "users").getExpireAfterWrite()).isEmpty();
              var regions = context.getBean(Managers.class).byName().get("hibernate");
              assertThat(Caches.settingsOf(regions.getCache("books")).getExpireAfterWrite())
                  .isPresent();
            });
  }

  @Test
  void aMissingFileStopsTheStart() {
    app.withPropertyValues(HIBERNATE + "javax.cache.uri=classpath://absent.xml")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .rootCause()
                    .hasMessageContainingAll("hibernate.javax.cache.uri", "[absent.xml]"));
  }

  @Test
  void anotherProviderIsNotReplaced() {
    app.withPropertyValues(HIBERNATE + "javax.cache.provider=org.example.ClusteredProvider")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining("org.example.ClusteredProvider"));
  }

  private String settingsFile() throws IOException {
    String settings = "larder.defaults { max-entries = 4, expire-after-write = 1h }";
    return Files.writeString(folder.resolve("regions.conf"), settings).toUri().toString();
  }

  private static void assertShared(ApplicationContext context) {
    assertThat(booksCached(context)).isEqualTo(2);
    assertThat(context.getBean(CacheManager.class).getCache("books")).hasSize(2);
    assertThat(sizeMeter(context, "cacheManager")).isEqualTo(2);
  }

  private static double sizeMeter(ApplicationContext context, String manager) {
    return context
        .getBean(MeterRegistry.class)
        .get("cache.size")
        .tags("cache", "books", "cache.manager", manager)
        .gauge()
        .value();
  }

  private static long booksCached(ApplicationContext context) {
    var factory = context.getBean(EntityManagerFactory.class);
    for (long id = 0; id < 5; id++) {
      try (var entities = factory.createEntityManager()) {
        var book = new Book();
        book.id = id;
        entities.getTransaction().begin();
        entities.persist(book);
        entities.getTransaction().commit();
      }
    }
    return LongStream.range(0, 5).filter(id -> factory.getCache().contains(Book.class, id)).count();
  }
}
