package dev.larder.spring;

import static dev.larder.spring.Apps.cache;
import static dev.larder.spring.Apps.settingsOf;
import static dev.larder.spring.Apps.withCustomizer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.interceptor.SimpleCacheResolver;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.cache.support.NoOpCacheManager;
import org.springframework.cache.transaction.TransactionAwareCacheDecorator;

class AutoConfigurationTest {
  private final ApplicationContextRunner app = Apps.caching();

  @Test
  void springAndJCacheShareOneManager() {
    app.run(
        context -> {
          var jcache = context.getBean(javax.cache.CacheManager.class);
          cache(context, "bySpring").put("a", 1);
          jcache.createCache("byJCache", new MutableConfiguration<>()).put("b", 2);

          assertThat(jcache.getCachingProvider()).isInstanceOf(LarderCachingProvider.class);
          assertThat(jcache.getCache("bySpring").get("a")).isEqualTo(1);
          assertThat(context.getBean(CacheManager.class).getCacheNames())
              .containsExactly("byJCache", "bySpring");
          assertThat(cache(context, "byJCache").get("b", Integer.class)).isEqualTo(2);
        });
  }

  @Test
  void onlySpringCreatesCachesOnDemand() {
    app.run(
        context -> {
          assertThat(context.getBean(javax.cache.CacheManager.class).getCache("late")).isNull();
          assertThat(cache(context, "late")).isNotNull();
        });
  }

  @Test
  void racingCallersGetOneCache() {
    app.run(
        context -> {
          for (int round = 0; round < 200; round++) {
            String name = "cache" + round;
            assertThat(IntStream.range(0, 4).parallel().mapToObj(i -> cache(context, name)))
                .containsOnly(cache(context, name));
          }
        });
  }

  @Test
  void creationOnDemandCanBeTurnedOff() {
    app.withPropertyValues("larder.create-missing=false", "spring.cache.cache-names=a,b")
        .run(
            context -> {
              assertThat(context.getBean(CacheManager.class).getCacheNames())
                  .containsExactly("a", "b");
              assertThat(cache(context, "c")).isNull();
            });
  }

  @Test
  void aDestroyedCacheIsCreatedAnew() {
    app.run(
        context -> {
          cache(context, "users").put("a", 1);
          context.getBean(javax.cache.CacheManager.class).destroyCache("users");

          assertThat(cache(context, "users").get("a")).isNull();
        });
  }

  @Test
  void keysAndValuesNeedNotBeSerializable() {
    app.run(
        context -> {
          Object key = new Object();
          Object value = new Object();
          cache(context, "things").put(key, value);

          assertThat(cache(context, "things").get(key).get()).isSameAs(value);
        });
  }

  @Test
  void eachContextHasItsOwnManagerAndClosesIt() {
    app.withPropertyValues("larder.defaults.max-entries=1")
        .run(
            outer -> {
              cache(outer, "users").put("a", 1);
              var innerManager = new AtomicReference<javax.cache.CacheManager>();
              app.withPropertyValues("larder.defaults.max-entries=2")
                  .run(
                      inner -> {
                        innerManager.set(inner.getBean(javax.cache.CacheManager.class));
                        assertThat(cache(inner, "users").get("a")).isNull();
                        assertThat(settingsOf(inner, "users").getMaxEntries()).contains(2L);
                      });

              assertThat(innerManager.get().isClosed()).isTrue();
              assertThat(cache(outer, "users").get("a")).isNotNull();
            });
  }

  @Test
  void backsOffForTheApplicationsSpringManager() {
    app.withBean(CacheManager.class, ConcurrentMapCacheManager::new)
        .run(
            context ->
                assertThat(context)
                    .doesNotHaveBean(javax.cache.CacheManager.class)
                    .getBean(CacheManager.class)
                    .isInstanceOf(ConcurrentMapCacheManager.class));
  }

  @Test
  void backsOffForTheApplicationsJCacheManager() {
    var own = new LarderCachingProvider().getCacheManager();
    app.withBean("own", javax.cache.CacheManager.class, () -> own)
        .run(
            context -> {
              assertThat(context).doesNotHaveBean(LarderAutoConfiguration.class);
              assertThat(context.getBean(JCacheCacheManager.class).getCacheManager()).isSameAs(own);
            });
  }

  @Test
  void backsOffForACacheResolver() {
    Apps.withoutCaching()
        .withBean(
            "cacheResolver",
            SimpleCacheResolver.class,
            () -> new SimpleCacheResolver(new NoOpCacheManager()))
        .run(context -> assertThat(context).doesNotHaveBean(LarderAutoConfiguration.class));
  }

  @Test
  void followsTheCacheType() {
    app.withPropertyValues("spring.cache.type=none")
        .run(context -> assertThat(context).hasSingleBean(NoOpCacheManager.class));
    app.withPropertyValues(
            "spring.cache.type=JCACHE",
            "spring.cache.jcache.provider=" + LarderCachingProvider.class.getName())
        .run(context -> assertThat(context).hasSingleBean(SpringCacheManager.class));
  }

  @Test
  void backsOffForAnotherProvider() {
    Apps.withoutCaching()
        .withPropertyValues("spring.cache.jcache.provider=org.example.Provider")
        .run(context -> assertThat(context).doesNotHaveBean(javax.cache.CacheManager.class));
  }

  @Test
  void offersTheJCacheManagerEvenIfSpringDoesNotCache() {
    Apps.withoutCaching()
        .run(
            context ->
                assertThat(context)
                    .hasSingleBean(javax.cache.CacheManager.class)
                    .doesNotHaveBean(CacheManager.class));
  }

  @Test
  void worksWithoutMicrometer() {
    app.withClassLoader(new FilteredClassLoader("io.micrometer"))
        .run(
            context -> {
              assertThat(context).doesNotHaveBean("larderCacheMeters");
              assertThat(cache(context, "users")).isInstanceOf(SpringCache.class);
            });
  }

  @Test
  void aConfigurationBeanIsTheTemplateForNewCaches() {
    app.withBean(LarderConfiguration.class, () -> new LarderConfiguration<>().setMaxEntries(7))
        .withPropertyValues("spring.cache.cache-names=declared")
        .run(
            context -> {
              assertThat(settingsOf(context, "declared").getMaxEntries()).contains(7L);
              assertThat(settingsOf(context, "late").getMaxEntries()).contains(7L);
            });
  }

  @Test
  void appliesBootsJCacheCustomizers() {
    var withProperties =
        withCustomizer(
            app,
            BootCustomizers.bootType("JCachePropertiesCustomizer"),
            target -> ((Properties) target).setProperty("larder.defaults.max-entries", "3"));
    withCustomizer(
            withProperties,
            BootCustomizers.bootType("JCacheManagerCustomizer"),
            target ->
                ((javax.cache.CacheManager) target)
                    .createCache("own", new LarderConfiguration<>().setMaxEntries(4)))
        .run(
            context -> {
              assertThat(settingsOf(context, "late").getMaxEntries()).contains(3L);
              assertThat(settingsOf(context, "own").getMaxEntries()).contains(4L);
            });
  }

  @Test
  void appliesBootsCacheManagerCustomizers() {
    withCustomizer(
            app,
            BootCustomizers.bootType("CacheManagerCustomizer"),
            target -> ((JCacheCacheManager) target).setTransactionAware(true))
        .run(
            context ->
                assertThat(cache(context, "users"))
                    .isInstanceOf(TransactionAwareCacheDecorator.class));
  }

  @Test
  void resetEmptiesEveryCache() {
    app.run(
        context -> {
          Cache users = cache(context, "users");
          users.put("a", 1);
          context.getBean(SpringCacheManager.class).resetCaches();

          assertThat(users.get("a")).isNull();
        });
  }
}
