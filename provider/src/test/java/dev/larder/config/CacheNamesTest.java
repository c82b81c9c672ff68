package dev.larder.config;

import static dev.larder.config.Setting.DISK_MAX_BYTES;
import static dev.larder.config.Setting.MAX_BYTES;
import static dev.larder.config.Setting.MAX_ENTRIES;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CacheNamesTest extends SettingsFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "users",
        "com.shop.Order",
        "com.shop.Order$Line",
        "com.shop.Order##NaturalId",
        "my cache",
        "Order$$Proxy",
        "v1.10",
        "2024",
        "disk",
        "redis",
        "a.statistics",
        "caches",
        "b\u00fccher",
        "com.shop.*",
        "*",
        "*.lines",
        "a.*.b"
      })
  void aNameWorksQuotedOrNotInEveryFormat(String name) {
    for (String key : List.of(name, '"' + name + '"')) {
      String property = "larder.caches." + key + ".max-entries";
      assertThat(
              List.of(
                  load("flat.conf", property + " = 7"),
                  load("nested.conf", "larder.caches {\n" + key + " { max-entries = 7 }\n}"),
                  load("a.properties", property.replace(" ", "\\ ") + "=7"),
                  load(
                      "a.json", "{\"larder\":{\"caches\":{\"" + name + "\":{\"max-entries\":7}}}}"),
                  load("flat.json", "{\"larder.caches." + name + ".max-entries\":7}"),
                  load(properties(property, "7"))))
          .allSatisfy(settings -> assertThat(settings.named(name).get(MAX_ENTRIES)).isEqualTo(7));
    }
  }

  @Test
  void aNameMayBeThePrefixOfAnother() {
    var settings =
        load("a.conf", "larder.caches.Order { max-entries = 1, lines { max-entries = 2 } }");
    assertThat(settings.named("Order").get(MAX_ENTRIES)).isEqualTo(1);
    assertThat(settings.named("Order.lines").get(MAX_ENTRIES)).isEqualTo(2);
    assertThat(settings.named("Order.other")).isEqualTo(CacheSettings.EMPTY);
  }

  @Test
  void quotesTellANameThatEndsInDiskFromTheDiskBound() {
    var settings =
        load(
            properties(
                "larder.caches.a.disk.max-bytes", "1", "larder.caches.\"a.disk\".max-bytes", "2"));
    assertThat(settings.named("a").get(DISK_MAX_BYTES)).isEqualTo(1);
    assertThat(settings.named("a.disk").get(MAX_BYTES)).isEqualTo(2);
  }

  @Test
  void letterCaseCountsInCacheNamesOnly() {
    var settings = load(properties("LARDER.Caches.Users.MAX-ENTRIES", "3"));
    assertThat(settings.named("Users").get(MAX_ENTRIES)).isEqualTo(3);
    assertThat(settings.named("users").get(MAX_ENTRIES)).isNull();
  }

  @Test
  void theMoreSpecificPatternWinsSettingBySetting() {
    var settings =
        load(
            "a.conf",
            """
            larder.caches {
              com.shop.* { max-entries = 2 }
              com.*      { max-bytes = 1MB, statistics = on }
            }""");
    CacheSettings order = settings.matching("com.shop.Order");
    assertThat(order.get(MAX_ENTRIES)).isEqualTo(2);
    assertThat(order.get(MAX_BYTES)).isNull();
    assertThat(order.isOn(Setting.STATISTICS)).isTrue();
    assertThat(settings.matching("org.Order")).isEqualTo(CacheSettings.EMPTY);
  }

  @ParameterizedTest
  @CsvSource({
    "a.*, a.b.c, true",
    "a.*, a, false",
    "a.*, aXb, false",
    "*b, ab, true",
    "a*a, a, false",
    "a*b*c, a-c-b-c, true",
    "a*b*b, ab, false",
    "a?*, ab, false",
    "**, '', true"
  })
  void onlyTheStarIsSpecialInAPattern(String pattern, String name, boolean matches) {
    assertThat(new NamePattern(pattern).matches(name)).isEqualTo(matches);
  }
}
