package dev.larder.config;

import static dev.larder.config.Setting.MAX_ENTRIES;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsSourcesTest extends SettingsFixture {
  @Test
  void withNoSettingsTheBudgetIsAnEighthOfTheHeap() {
    var settings = load(NO_FILE);
    assertThat(settings.budget()).isEqualTo(Runtime.getRuntime().maxMemory() / 8);
    assertThat(settings.createMissing()).isFalse();
    assertThat(settings.shrinkUnderPressure()).isTrue();
  }

  @Test
  void eachSourceBeatsTheWeakerOnesKeyByKey() throws IOException {
    write("cp/larder.properties", bounds("abcde", 1));
    write("cp/larder.conf", bounds("bcde", 2));
    URI file = write("file.conf", bounds("cde", 3)).toUri();
    List<String> keys = List.of("larder.caches.d.max-entries", "larder.caches.e.max-entries");
    keys.forEach(key -> System.setProperty(key, "4"));
    try (var loader = loaderOf(directory.resolve("cp"))) {
      var settings = ManagerSettings.load(file, loader, properties(keys.get(1), "5"));
      assertThat(List.of("a", "b", "c", "d", "e"))
          .map(name -> settings.named(name).get(MAX_ENTRIES))
          .containsExactly(1L, 2L, 3L, 4L, 5L);
    } finally {
      keys.forEach(System::clearProperty);
    }
  }

  @Test
  void propertiesMayHaveDefaultsOtherTypesAndForeignKeys() {
    var given = new Properties(properties("larder.budget", "1MB", "larder.create-missing", "no"));
    given.putAll(
        properties(
            "larder.create-missing",
            true,
            "larder.defaults.max-entries",
            12,
            "larder.defaults.expire-after-write",
            Duration.ofMinutes(5),
            "larder.defaults.allowed-classes",
            List.of("a.*", "b.*"),
            "larderish.other",
            new Object(),
            42,
            "not a text key"));
    var settings = load(given);
    assertThat(settings.budget()).isEqualTo(1 << 20);
    assertThat(settings.createMissing()).isTrue();
    assertThat(settings.defaults().describe())
        .containsEntry("max-entries", "12")
        .containsEntry("expire-after-write", "5m")
        .containsEntry("allowed-classes", "a.*, b.*");
  }

  @Test
  void aFallbackGivesWayToDefaultsFromAWeakerSource() {
    URI file = write("a.conf", "larder.defaults.statistics = off").toUri();
    var given = properties("larder.fallback.statistics", "on", "larder.fallback.management", "on");
    CacheSettings defaults = ManagerSettings.load(file, NO_RESOURCES, given).described("a");
    assertThat(defaults.isOn(Setting.STATISTICS)).isFalse();
    assertThat(defaults.isOn(Setting.MANAGEMENT)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"larder:a.conf", "testName", "javax.cache.MyCache", "urn:a:b", "a/b", ""})
  void anIdentityNamesNoFile(String uri) {
    assertThat(load(URI.create(uri)).defaults()).isEqualTo(CacheSettings.EMPTY);
  }

  @Test
  void filesAreFoundOnDiskOnTheClassPathAndInJars() throws IOException {
    Path file = write("a b/c.conf", "larder.budget = 7");
    Path jar = directory.resolve("app.jar");
    try (var zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      var entries = Map.of("in/a.conf", "include \"b\"", "in/b.conf", "larder.budget = 7");
      for (var entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().getBytes(UTF_8));
      }
    }
    try (var loader = loaderOf(jar)) {
      for (String uri :
          List.of(
              file.toUri().toString(),
              "file:" + file.toUri().getRawPath(),
              "file://localhost" + file.toUri().getRawPath(),
              file.toUri().getRawPath(),
              "classpath:in/a.conf",
              "classpath:/in/a.conf",
              "in/a.conf",
              "jar:" + jar.toUri() + "!/in/a.conf")) {
        assertThat(ManagerSettings.load(URI.create(uri), loader, new Properties()).budget())
            .as(uri)
            .isEqualTo(7);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"classpath:no.conf", "file:/no/no.conf", "no.conf", "jar:file:/no.jar!/no.conf"})
  void aMissingFileAtAnExplicitUriIsAnError(String uri) {
    assertThatThrownBy(() -> load(URI.create(uri)))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("no.conf", "no such file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void encodingsAndLineEndsReadLikeACleanFile(String charset) throws IOException {
    var samples =
        Map.of(
            "a.conf", "# note\nlarder.caches.b\u00fccher {\n max-entries = 7\n}\n",
            "a.properties", "larder.caches.b\u00fccher.\\\n  max-entries = 7 \n",
            "a.json", "{\n\"larder.caches.b\u00fccher.max-entries\": 7\n}\n");
    for (var sample : samples.entrySet()) {
      for (String mark : List.of("", "\uFEFF")) {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
          String text = mark + sample.getValue().replace("\n", lineEnd);
          Path file = directory.resolve(sample.getKey());
          Files.writeString(file, text, Charset.forName(charset));
          assertThat(load(file.toUri()).named("b\u00fccher").get(MAX_ENTRIES)).isEqualTo(7);
        }
      }
    }
  }

  @Test
  void aLegacyEncodingPassesInCommentsAndIsRefusedInSettings() throws IOException {
    for (String name : List.of("a.conf", "a.properties")) {
      Path file = directory.resolve(name);
      Files.writeString(file, "# caf\u00e9\nlarder.budget = 7", ISO_8859_1);
      assertThat(load(file.toUri()).budget()).isEqualTo(7);
      Files.writeString(file, "\nlarder.caches.b\u00fccher.max-entries = 7", ISO_8859_1);
      assertThatThrownBy(() -> load(file.toUri())).hasMessageContaining(name + ":2: is not UTF-8");
    }
  }

  @Test
  void nullTurnsASettingOff() {
    CacheSettings named = load("a.conf", "larder.caches.a.max-entries = null").named("a");
    assertThat(named.over(CacheSettings.EMPTY.with(MAX_ENTRIES, 5L)).get(MAX_ENTRIES)).isNull();
  }

  @Test
  void includesAndSubstitutionsWork() {
    write("sub/base.properties", "larder.budget = 1\nlarder.create-missing = true");
    var settings =
        load(
            "a.conf",
            """
            include "sub/base"
            include "absent.conf"
            small { max-entries = 5 }
            larder.budget = 2
            larder.budget = ${?LARDER_TEST_UNSET_VARIABLE}
            larder.caches.a = ${small} { disk.path = ${java.io.tmpdir}"/a" }
            larder.defaults.allowed-classes = [com.shop.**]
            larder.defaults.allowed-classes += java.util.*
            """);
    assertThat(settings.budget()).isEqualTo(2);
    assertThat(settings.createMissing()).isTrue();
    assertThat(settings.named("a").get(MAX_ENTRIES)).isEqualTo(5);
    assertThat(settings.named("a").get(Setting.DISK_PATH))
        .isEqualTo(Path.of(System.getProperty("java.io.tmpdir"), "a"));
    assertThat(settings.defaults().get(Setting.ALLOWED_CLASSES))
        .containsExactly("com.shop.**", "java.util.*");
  }

  private static String bounds(String caches, int bound) {
    return caches.replaceAll("[a-z]", "larder.caches.$0.max-entries = " + bound + "\n");
  }

  private static URLClassLoader loaderOf(Path root) throws IOException {
    return new URLClassLoader(new URL[] {root.toUri().toURL()}, NO_RESOURCES);
  }
}
