package dev.larder.quarkus.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.larder.config.Setting;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ApplicationSettingsTest {
  @Test
  void takesTheActiveProfileAndExpandsExpressions() {
    var file =
        Map.of(
            "larder.budget", "1MB",
            "%prod.larder.budget", "2MB",
            "%dev.larder.defaults.policy", "adaptive",
            "%prod.larder.caches.\"com.shop.*\".max-entries", "${size}",
            "larder.defaults.redis.uri", "${absent:}",
            "size", "7");

    assertThat(read(file, Map.of()))
        .containsOnly(
            entry("larder.budget", "2MB"), entry("larder.caches.\"com.shop.*\".max-entries", "7"));
  }

  @Test
  void anExpressionWithoutValueFailsByName() {
    assertThatThrownBy(() -> read(Map.of("larder.defaults.redis.uri", "${REDIS}"), Map.of()))
        .hasMessageContainingAll("larder.defaults.redis.uri", "REDIS");
  }

  @Test
  void aVariableOverridesTheFileWhateverTheCachesName() {
    assertThat(
            read(
                Map.of("larder.caches.exchange-rates.max-entries", "1"),
                Map.of("LARDER_CACHES_EXCHANGE_RATES_MAX_ENTRIES", "2")))
        .containsOnly(entry("larder.caches.exchange-rates.max-entries", "2"));
  }

  @ParameterizedTest
  @MethodSource("everySetting")
  void aVariableAloneGivesTheSetting(String name) {
    String variable = name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");

    assertThat(read(Map.of(), Map.of(variable, "x"))).containsOnly(entry(name, "x"));
  }

  @Test
  void otherVariablesAreLeftAlone() {
    assertThat(read(Map.of(), Map.of("LARDER_HOME", "/opt", "LARDER_SERVICE_PORT", "80")))
        .isEmpty();
  }

  static Stream<String> everySetting() {
    return Stream.concat(
        Setting.perManager().stream().map(setting -> "larder." + setting.name()),
        Setting.perCache().stream()
            .flatMap(
                s -> Stream.of("larder.defaults." + s.name(), "larder.caches.prices." + s.name())));
  }

  private static Properties read(Map<String, String> file, Map<String, String> environment) {
    return ApplicationSettings.of(
        new SmallRyeConfigBuilder()
            .addDefaultInterceptors()
            .withProfile("prod")
            .withSources(
                new PropertiesConfigSource(file, "file", 250),
                new EnvConfigSource(environment, 300))
            .build());
  }
}
