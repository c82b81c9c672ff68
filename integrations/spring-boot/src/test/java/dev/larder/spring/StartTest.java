package dev.larder.spring;

import static dev.larder.spring.Apps.cache;
import static dev.larder.spring.Apps.settingsOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import javax.cache.annotation.CacheResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;

/** A setting takes effect, or the start says that it does not. */
@ExtendWith(OutputCaptureExtension.class)
class StartTest {
  @CacheConfig(cacheNames = "users")
  static class Users {
    @Cacheable
    public String find(int id) {
      return "user" + id;
    }
  }

  static class Standard {
    @CacheResult(cacheName = "users")
    public String find(int id) {
      return "user" + id;
    }
  }

  static class OtherManager implements CachingConfigurer {
    @Override
    public CacheManager cacheManager() {
      return new ConcurrentMapCacheManager();
    }
  }

  @TempDir Path folder;

  private final ApplicationContextRunner app = Apps.caching();

  @ParameterizedTest
  @CsvSource({
    "defaults, dev.larder.spring.StartTest$Users, false",
    "defaults, dev.larder.spring.StartTest$Users, true",
    "caches.u*, dev.larder.spring.StartTest$Standard, false"
  })
  <T> void aDirectoryInUseStopsTheStart(String section, Class<T> bean, boolean lazy) {
    var instance =
        app.withBean(
                bean,
                () -> BeanUtils.instantiateClass(bean),
                definition -> definition.setLazyInit(lazy))
            .withPropertyValues("larder." + section + ".disk.path=" + folder);

    instance.run(
        first -> {
          instance.run(
              second -> assertThat(second).getFailure().hasMessageContainingAll("users", "in use"));
          assertThat(cache(first, "users").get(1, () -> "Ann")).isEqualTo("Ann");
        });
    instance.run(next -> assertThat(cache(next, "users").get(1, String.class)).isEqualTo("Ann"));
  }

  @Test
  void soDoesOneThatOnlyASettingNames() {
    var instance = app.withPropertyValues("larder.caches.users.disk.path=" + folder);

    instance.run(
        first -> {
          cache(first, "users").put(1, "Ann");
          instance.run(
              second -> assertThat(second).getFailure().hasMessageContainingAll("users", "in use"));
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void codeCanStillCreateACacheThatWasTried(boolean onDisk) {
    app.withBean(Users.class)
        .withPropertyValues("larder.defaults.disk.path=" + (onDisk ? folder : "off"))
        .run(
            context -> {
              var manager = context.getBean(javax.cache.CacheManager.class);
              assertThat(manager.getCacheNames()).isEmpty();
              manager.createCache("users", new LarderConfiguration<>().setMaxEntries(7));

              assertThat(settingsOf(context, "users").getMaxEntries()).contains(7L);
            });
  }

  @Test
  void aCacheWithTwoSecondLevelsStopsTheStart() {
    app.withBean(Users.class)
        .withPropertyValues(
            "larder.defaults.disk.path=" + folder, "larder.caches.u*.redis.uri=redis://127.0.0.1:1")
        .run(context -> assertThat(context).getFailure().hasMessageContaining("redis.uri"));
  }

  @Test
  void aCacheThatNothingWillCreateIsNamed(CapturedOutput log) {
    app.withBean(Users.class)
        .withPropertyValues("larder.create-missing=false")
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log).containsOnlyOnce("unless code creates their caches [users]");
  }

  @Test
  void propertiesThatAreReadDrawNoWarning(CapturedOutput log) {
    app.withBean(Users.class)
        .withPropertyValues("larder.caches.users.max-entries=1", "larder.budget=1MB")
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log).doesNotContain("WARN");
  }

  @Test
  void propertiesThatAnOwnManagerIgnoresAreNamedWithoutTheirValues(CapturedOutput log) {
    app.withBean(CacheManager.class, ConcurrentMapCacheManager::new)
        .withPropertyValues("larder.budget=1MB", "larder.caches.a.redis.timeout=4321ms")
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log)
        .containsOnlyOnce(
            "Nothing reads larder.budget, larder.caches.a.redis.timeout: the application has its own")
        .doesNotContain("4321");
  }

  @Test
  void soAreThoseThatAConfigurerPassesOver(CapturedOutput log) {
    app.withBean(OtherManager.class)
        .withPropertyValues("larder.budget=1MB")
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log).containsOnlyOnce("Nothing reads larder.budget: ");
  }

  @Test
  void soAreThoseOfACacheTypeThatIsNotChosen(CapturedOutput log) {
    app.withPropertyValues("spring.cache.type=simple", "larder.budget=1MB")
        .run(context -> assertThat(context).hasNotFailed());
    app.withPropertyValues("spring.cache.redis.time-to-live=1m")
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log)
        .containsOnlyOnce("Nothing reads larder.budget: spring.cache.type is simple")
        .containsOnlyOnce("Nothing reads spring.cache.redis.time-to-live: Spring caches in Larder");
  }

  @Test
  void anOwnManagerOfLarderReadsSystemPropertiesButNoOthers(CapturedOutput log) {
    app.withBean(
            "own",
            javax.cache.CacheManager.class,
            () -> new LarderCachingProvider().getCacheManager())
        .withSystemProperties("larder.defaults.max-entries=3")
        .withPropertyValues("larder.budget=1MB", "spring.cache.caffeine.spec=maximumSize=1")
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log).containsOnlyOnce("Nothing reads larder.budget, spring.cache.caffeine.spec: ");
  }

  @Test
  void soAreSettingsForLoadsThatBootsAdapterCannotServe(CapturedOutput log) {
    var own = new LarderCachingProvider().getCacheManager();
    own.createCache("users", new LarderConfiguration<>().setRefreshAfter(Duration.ofMinutes(1)));
    app.withBean("own", javax.cache.CacheManager.class, () -> own)
        .withBean(Users.class)
        .run(context -> assertThat(context).hasNotFailed());

    assertThat(log).containsOnlyOnce("load-timeout of cache 'users': annotated methods get them");
  }

  @Test
  void anUnrelatedSystemPropertyStopsNothing() {
    // The provider logs through the JDK, whose handlers an earlier application may have removed.
    var log = new ByteArrayOutputStream();
    var handler = new StreamHandler(log, new SimpleFormatter());
    Logger larders = Logger.getLogger("dev.larder");
    larders.addHandler(handler);
    try {
      app.withSystemProperties("larder.version=1", "larder.defaults.max-entries=3")
          .run(context -> assertThat(settingsOf(context, "users").getMaxEntries()).contains(3L));
    } finally {
      larders.removeHandler(handler);
      handler.close();
    }

    assertThat(log.toString(UTF_8)).containsOnlyOnce("larder.version");
  }

  @Test
  void anEmptyPlaceholderMeansNone() {
    app.withBean(Users.class)
        .withPropertyValues(
            "larder.defaults.redis.uri=${NO_SUCH_URL:}",
            "larder.caches.users.disk.path=${NO_SUCH_PATH:}",
            "larder.caches.users.statistics=${NO_SUCH_SWITCH:}",
            "larder.create-missing=${NO_SUCH_SWITCH:}",
            "spring.cache.jcache.config=${NO_SUCH_FILE:}")
        .run(
            context -> {
              assertThat(context.getBean(Users.class).find(1)).isEqualTo("user1");
              assertThat(settingsOf(context, "users").getRedisUri()).isEmpty();
              assertThat(settingsOf(context, "users").getDiskPath()).isEmpty();
            });
  }
}
