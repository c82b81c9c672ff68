package dev.larder.tier.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.DayOfWeek.MONDAY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.codec.SampleKeys.Eager;
import dev.larder.jcache.codec.SampleKeys.Entity;
import dev.larder.jcache.codec.SampleKeys.Pair;
import dev.larder.jcache.codec.SampleKeys.Rebuilt;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Currency;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Holds the codec to bytes that the first release wrote. Its lines never change. */
class StoredFormatTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Codec CODEC =
      new Codec("fixture", StoredFormatTest.class.getClassLoader(), null);

  /** Prints the fixture's lines, for samples that are added. */
  public static void main(String[] arguments) {
    keys().forEach(key -> System.out.println("key " + HEX.formatHex(CODEC.encodeKey(key))));
    values()
        .forEach(value -> System.out.println("value " + HEX.formatHex(CODEC.encodeValue(value))));
  }

  @Test
  void keysHaveTheSameBytesAsEver() throws IOException {
    List<byte[]> stored = stored("key ");
    assertThat(keys().stream().map(CODEC::encodeKey)).containsExactlyElementsOf(stored);
    assertThat(stored.stream().map(CODEC::decodeKey)).containsExactlyElementsOf(keys());
  }

  @Test
  void valuesStillRead() throws IOException {
    assertThat(stored("value ").stream().map(CODEC::decodeValue))
        .containsExactlyElementsOf(values());
  }

  private static List<Object> keys() {
    List<Object> keys = samples();
    keys.addAll(List.of(Optional.of(1), new Eager(new Object[] {MONDAY, null})));
    return keys;
  }

  private static List<Object> values() {
    List<Object> values = samples();
    values.add(new byte[] {1, 2, 3});
    return values;
  }

  @SuppressWarnings("JavaUtilDate") // Dates have a stored form.
  private static List<Object> samples() {
    ZonedDateTime time = ZonedDateTime.parse("2020-10-25T02:30:00.000000005+01:00[Europe/Paris]");
    Instant instant = time.toInstant();
    return new ArrayList<>(
        List.of(
            "gr\u00FC\u00DF \uD83D\uDE00",
            "\uD800",
            -1,
            Long.MIN_VALUE,
            (short) 300,
            (byte) -2,
            '\uFFFF',
            true,
            1.5,
            -0f,
            BigInteger.TEN.pow(30),
            new BigDecimal("-12.50"),
            new UUID(1, -1),
            Currency.getInstance("EUR"),
            new Date(1_234),
            instant,
            Duration.ofNanos(-1),
            time.toLocalDate(),
            time.toLocalTime(),
            time.toLocalDateTime(),
            time.toOffsetDateTime().toOffsetTime(),
            time.toOffsetDateTime(),
            time,
            time.getZone(),
            ZoneOffset.UTC,
            Period.of(1, 2, 3),
            Year.of(2020),
            YearMonth.of(2020, 2),
            MonthDay.of(2, 29),
            List.of(1, "a"),
            Set.of("b", "a"),
            Map.of("b", 1, "a", 2),
            MONDAY,
            String.class,
            Timestamp.from(instant),
            URI.create("https://example.org/a?b#c"),
            Locale.CANADA_FRENCH,
            new Pair("a", 1),
            new Entity(7L, "name"),
            new Rebuilt("a", MONDAY),
            new Eager(new Object[] {new byte[] {1}, new int[] {2}})));
  }

  private static List<byte[]> stored(String kind) throws IOException {
    try (InputStream in = StoredFormatTest.class.getResourceAsStream("format-1.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(kind))
          .map(line -> HEX.parseHex(line.substring(kind.length())))
          .toList();
    }
  }
}
