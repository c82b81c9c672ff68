package dev.larder.spring;

import static dev.larder.spring.Apps.cache;
import static dev.larder.spring.Apps.settingsOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Applications that had Ehcache or Caffeine, and changed nothing but the dependency. */
class PeersSettingsTest {
  private static final String EHCACHE_3 =
      """
      <config xmlns="http://www.ehcache.org/v3">
        <cache alias="users">
          <expiry><ttl unit="minutes">5</ttl></expiry>
          <heap unit="entries">30</heap>
        </cache>
      </config>
      """;
  private static final String EHCACHE_2 =
      """
      <ehcache>
        <cache name="users" maxEntriesLocalHeap="30" timeToLiveSeconds="300"/>
      </ehcache>
      """;

  @TempDir Path folder;

  private final ApplicationContextRunner app = Apps.caching();

  @ParameterizedTest
  @ValueSource(strings = {"", "caffeine", "CAFFEINE"})
  void aCaffeineSpecApplies(String type) {
    assertInForce(
        app.withPropertyValues(
            "spring.cache.type=" + type,
            "spring.cache.caffeine.spec=maximumSize=30,expireAfterWrite=5m"));
  }

  @Test
  void lardersOwnSettingsBeatTheSpec() {
    assertInForce(
        app.withPropertyValues(
            "spring.cache.caffeine.spec=maximumSize=1,expireAfterWrite=5m",
            "larder.defaults.max-entries=30"));
  }

  @Test
  void aMistakeInTheSpecStopsTheStart() {
    app.withPropertyValues("spring.cache.caffeine.spec=maximumSise=30")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessageContainingAll("spring.cache.caffeine.spec", "maximumSise"));
  }

  @Test
  void ehcache3sFileAppliesThoughItsProviderIsStillNamed() throws IOException {
    assertInForce(
        app.withPropertyValues(
            "spring.cache.jcache.provider=org.ehcache.jsr107.EhcacheCachingProvider",
            "spring.cache.jcache.config=" + write("ehcache.xml", EHCACHE_3),
            "spring.cache.cache-names=users,orders"));
  }

  @Test
  void ehcache2sFileAppliesUnderItsOldProperties() throws IOException {
    assertInForce(
        app.withPropertyValues(
            "spring.cache.type=ehcache",
            "spring.cache.ehcache.config=" + write("caches.xml", EHCACHE_2)));
  }

  @Test
  void theTypeEhcacheImpliesItsFile() throws IOException {
    write("ehcache.xml", EHCACHE_3);
    URL[] classPath = {folder.toUri().toURL()};
    try (var loader = new URLClassLoader(classPath, getClass().getClassLoader())) {
      assertInForce(app.withClassLoader(loader).withPropertyValues("spring.cache.type=ehcache"));
    }
  }

  @Test
  void caffeinesFileApplies() throws IOException {
    String file =
        write(
            "caffeine.conf",
            """
            caffeine.jcache.users.policy { maximum.size = 30, eager-expiration.after-write = 5m }
            """);
    assertInForce(
        app.withPropertyValues(
            "spring.cache.jcache.provider="
                + "com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider",
            "spring.cache.jcache.config=" + file));
  }

  @Test
  void aListedCacheHasItsMetersBeforeItsFirstUse() throws IOException {
    app.withPropertyValues("spring.cache.jcache.config=" + write("ehcache.xml", EHCACHE_3))
        .run(
            context ->
                assertThat(
                        context
                            .getBean(MeterRegistry.class)
                            .find("cache.size")
                            .tag("cache", "users")
                            .gauge())
                    .isNotNull());
  }

  private static void assertInForce(ApplicationContextRunner app) {
    app.run(
        context -> {
          assertThat(settingsOf(context, "users").getMaxEntries()).contains(30L);
          assertThat(settingsOf(context, "users").getExpireAfterWrite())
              .contains(Duration.ofMinutes(5));
          Object notSerializable = new Object();
          cache(context, "users").put(1, notSerializable);
          assertThat(cache(context, "users").get(1).get()).isSameAs(notSerializable);
        });
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toUri().toString();
  }
}
