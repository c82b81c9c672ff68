package dev.larder.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.larder.core.EvictionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingValuesTest {
  @ParameterizedTest
  @CsvSource({
    "64MB, 67108864", "64mb, 67108864", "64 MiB, 67108864", "64m, 67108864", "1.5GB, 1610612736",
    "512, 512", "512B, 512", "2 kilobytes, 2048", "1TB, 1099511627776", "64\u00a0MB, 67108864"
  })
  void sizesAreBinaryInAnyLetterCase(String text, long bytes) {
    assertThat(Setting.MAX_BYTES.parse(text)).contains(bytes);
  }

  @Test
  void aPercentageIsOfTheMaximumHeap() {
    assertThat(Setting.MAX_BYTES.parse("12.5 %")).contains(Runtime.getRuntime().maxMemory() / 8);
    assertThatIllegalArgumentException().isThrownBy(() -> Setting.DISK_MAX_BYTES.parse("10%"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "-1MB", "64XB", "MB", "1,5GB", "0%", "101%", "9e99TB", "1.500"})
  void badSizesAreRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Setting.MAX_BYTES.parse(text))
        .withMessageContaining("'" + text + "'");
  }

  @ParameterizedTest
  @CsvSource({"10000, 10000", "10_000, 10000", "1e6, 1000000", "+5, 5", "5.0, 5"})
  void countsAreRead(String text, long count) {
    assertThat(Setting.MAX_ENTRIES.parse(text)).contains(count);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "10.000", "10,000", "10MB", "9223372036854775808", "many"})
  void ambiguousOrImpossibleCountsAreRefused(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Setting.MAX_ENTRIES.parse(text));
  }

  @ParameterizedTest
  @CsvSource({
    "5m, PT5M",
    "5M, PT5M",
    "5 Minutes, PT5M",
    "500ms, PT0.5S",
    "1.5h, PT90M",
    "1h 30m, PT90M",
    "7d, PT168H",
    "pt5m, PT5M",
    "0s, PT0S",
    "1ns, PT0.000000001S"
  })
  void durationsAreRead(String text, Duration duration) {
    assertThat(Setting.EXPIRE_AFTER_WRITE.parse(text)).contains(duration);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "300", "-5m", "5 moons", "1h30", "PT-5M", "P", "999999d"})
  void badDurationsAreRefused(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Setting.EXPIRE_AFTER_WRITE.parse(text));
  }

  @ParameterizedTest
  @CsvSource({"10%, 0.1", "0%, 0", "12.5%, 0.125", "100%, 1"})
  void jitterIsWrittenAsAPercentageAndHeldAsAFraction(String text, double fraction) {
    assertThat(Setting.EXPIRY_JITTER.parse(text)).contains(fraction);
    assertThat(Setting.EXPIRY_JITTER.show(fraction)).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"10", "0.1", "101%", "-1%", "10s"})
  void badPercentagesAreRefused(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Setting.EXPIRY_JITTER.parse(text));
  }

  @Test
  void whatIsShownReadsBack() {
    var random = new Random(1);
    for (int i = 0; i < 1_000; i++) {
      long bytes = (1L + random.nextInt(5_000)) << random.nextInt(45);
      assertThat(Setting.MAX_BYTES.parse(Setting.MAX_BYTES.show(bytes))).contains(bytes);
      Duration age = Duration.ofMillis((1L + random.nextInt(500)) * (i % 2 == 0 ? 60_000 : 1));
      assertThat(Setting.REFRESH_AFTER.parse(Setting.REFRESH_AFTER.show(age))).contains(age);
    }
  }

  @Test
  void wordsAreReadInAnyLetterCase() {
    assertThat(Setting.POLICY.parse("Adaptive")).contains(EvictionPolicy.ADAPTIVE);
    assertThat(Setting.STATISTICS.parse("TRUE")).contains(true);
    assertThat(Setting.STATISTICS.parse("Off")).contains(false);
    assertThat(Setting.EXPIRE_AFTER_ACCESS.parse("Never")).isEmpty();
    assertThat(Setting.ALLOWED_CLASSES.parse("a.*, b.**")).contains(List.of("a.*", "b.**"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "redis://host:6379/2 | redis://host:6379/2",
        "rediss://me:secret@host | rediss://***@host",
        "redis://se@c/r#et@host | redis://***@host",
        "redis://host?password=secret | redis://host?***",
        "redis://host?password=a@secret | redis://***",
        "redis://sec?ret@host | redis://***"
      })
  void aRedisUriIsShownWithoutItsSecrets(String uri, String shown) {
    CacheSettings settings = CacheSettings.EMPTY.with(Setting.REDIS_URI, uri);
    assertThat(settings.describe()).containsEntry("redis.uri", shown);
    assertThat(settings.toString()).doesNotContain("secret");
    assertThat(settings.get(Setting.REDIS_URI)).isEqualTo(uri);
  }
}
