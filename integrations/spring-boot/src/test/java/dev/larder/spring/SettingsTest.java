package dev.larder.spring;

import static dev.larder.spring.Apps.settingsOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.larder.config.Setting;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.ConfigDataApplicationContextInitializer;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void readsDefaultsNamesAndPatterns() throws IOException {
    withYaml(
            """
            page-size: 40
            larder:
              budget: 12.5%
              defaults:
                expire-after-write: 5m
              caches:
                productsById:
                  maxEntries: ${page-size}
                com.shop.*:
                  max-bytes: 1MiB
                "[com.shop.Order$Line]":
                  max_entries: 3
                  expire-after-write: off
                nothingYet:
            """)
        .run(
            context -> {
              var products = settingsOf(context, "productsById");
              assertThat(products.getMaxEntries()).contains(40L);
              assertThat(products.getExpireAfterWrite()).contains(Duration.ofMinutes(5));
              assertThat(settingsOf(context, "com.shop.Item").getMaxBytes()).contains(1L << 20);
              var lines = settingsOf(context, "com.shop.Order$Line");
              assertThat(lines.getMaxEntries()).contains(3L);
              assertThat(lines.getExpireAfterWrite()).isEmpty();
            });
  }

  @Test
  void aProfileOverridesSingleSettingsAndWholeLists() throws IOException {
    write(
        "application-big.yml",
        """
        larder.caches.users:
          maxEntries: 500
          allowed-classes: [com.big.*, java.util.*]
        """);
    withYaml(
            """
            larder.caches.users:
              max-entries: ${resolved.only.if.used}
              expire-after-access: 1h
              allowed-classes: [a.A, b.B, c.C]
            """)
        .withPropertyValues("spring.profiles.active=big")
        .run(
            context -> {
              var users = settingsOf(context, "users");
              assertThat(users.getMaxEntries()).contains(500L);
              assertThat(users.getExpireAfterAccess()).contains(Duration.ofHours(1));
              assertThat(users.getAllowedClasses()).contains(List.of("com.big.*", "java.util.*"));
            });
  }

  @Test
  void environmentVariablesOverrideFiles() throws IOException {
    Map<String, Object> variables =
        Map.of(
            "LARDER_CACHES_PRODUCTSBYID_MAXENTRIES", "9",
            "LARDER_DEFAULTS_EXPIRE_AFTER_WRITE", "2s",
            "LARDER_SERVICE_PORT", "8080");
    withYaml("larder.caches.productsById.max-entries: 1")
        .withInitializer(
            context ->
                context
                    .getEnvironment()
                    .getPropertySources()
                    .addFirst(new SystemEnvironmentPropertySource("variables", variables)))
        .run(
            context -> {
              var products = settingsOf(context, "productsById");
              assertThat(products.getMaxEntries()).contains(9L);
              assertThat(products.getExpireAfterWrite()).contains(Duration.ofSeconds(2));
            });
  }

  @Test
  void aSettingsFileIsBelowThePropertiesAndAboveTheStartersDefaults() throws IOException {
    Path file =
        write(
            "caches.conf",
            "larder.defaults { store-by-value = true, statistics = false, max-entries = 1 }");
    withYaml("larder.defaults.max-entries: 2")
        .withPropertyValues("spring.cache.jcache.config=" + file.toUri())
        .run(
            context -> {
              var users = settingsOf(context, "users");
              assertThat(users.isStoreByValue()).isTrue();
              assertThat(users.isStatisticsEnabled()).isFalse();
              assertThat(users.getMaxEntries()).contains(2L);
            });
  }

  @Test
  void aMissingSettingsFileStopsTheStart() {
    Apps.caching()
        .withPropertyValues("spring.cache.jcache.config=classpath:absent.conf")
        .run(context -> assertThat(context).getFailure().hasMessageContaining("absent.conf"));
  }

  @ParameterizedTest
  @CsvSource({
    "max-entires: 5, did you mean 'larder.caches.users.max-entries'",
    "expire-after-write: soon, bad value for 'larder.caches.users.expire-after-write'"
  })
  void aMistakeStopsTheStartWithItsFileAndLine(String line, String complaint) throws IOException {
    withYaml("larder.caches.users:\n  max-entries: 1\n  " + line)
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .rootCause()
                    .hasMessageContainingAll("application.yml", " - 3:", complaint));
  }

  @Test
  void aBadRedisUriIsRefusedWithoutItsPassword() throws IOException {
    withYaml("larder.defaults.redis.uri: user:hunter2@localhost")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessageContaining("redis.uri")
                    .hasMessageNotContaining("hunter2"));
  }

  @ParameterizedTest
  @CsvSource({
    "larder.createMissing, larder.create-missing",
    "larder.defaults.disk.maxBytes, larder.defaults.disk.max-bytes",
    "larder.caches.a.disk.max-bytes, larder.caches.\"a\".disk.max-bytes",
    "larder.caches.disk.max-bytes, larder.caches.\"disk\".max-bytes",
    "larder.caches[a.disk].max-bytes, larder.caches.\"a.disk\".max-bytes",
    "larder.caches.[a:b].policy, larder.caches.\"a:b\".policy",
    "larder.caches.\"a.b\".policy, larder.caches.\"a.b\".policy",
    "larder.caches.my_Cache.MAX_ENTRIES, larder.caches.\"my_Cache\".max-entries"
  })
  void relaxesTheSettingButNotTheCachesName(String property, String key) {
    assertThat(SettingName.ofProperty(property)).map(SettingName::key).contains(key);
  }

  @Test
  void ideMetadataDescribesEverySettingOfTheProvider() throws IOException {
    List<String> expected =
        Stream.of(
                Stream.of("larder.caches", "larder.short-path"),
                Setting.perManager().stream().map(setting -> "larder." + setting.name()),
                Setting.perCache().stream().map(setting -> "larder.defaults." + setting.name()))
            .flatMap(names -> names)
            .toList();

    List<? extends Config> described = startersMetadata().getConfigList("properties");

    assertThat(described.stream().map(property -> property.getString("name")))
        .filteredOn(name -> !name.startsWith("management.endpoint.larder."))
        .as("LarderProperties must name every setting")
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(described)
        .allSatisfy(property -> assertThat(property.getString("description")).isNotBlank());
  }

  private static Config startersMetadata() throws IOException {
    String home =
        LarderProperties.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    URL metadata =
        Collections.list(
                ClassLoader.getSystemResources("META-INF/spring-configuration-metadata.json"))
            .stream()
            .filter(url -> url.getPath().contains(home))
            .findFirst()
            .orElseThrow();
    return ConfigFactory.parseURL(metadata);
  }

  private ApplicationContextRunner withYaml(String yaml) throws IOException {
    write("application.yml", yaml);
    return Apps.caching()
        .withPropertyValues("spring.config.location=" + folder.toUri())
        .withInitializer(new ConfigDataApplicationContextInitializer());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text, UTF_8);
  }
}
