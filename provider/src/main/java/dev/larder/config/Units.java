package dev.larder.config;

import static dev.larder.config.Formats.expected;
import static dev.larder.config.Formats.lowerCase;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Counts, sizes and durations as people write them. Typesafe Config's own readers are not used:
 * they mind letter case, know no percentages, and take 1MB for less than {@code -Xmx} does.
 */
final class Units {
  private record Unit(long factor, List<String> names) {
    Unit(long factor, String names) {
      this(factor, List.of(names.split(" ", -1)));
    }
  }

  private static final long SECOND = 1_000_000_000L;
  private static final List<Unit> SIZES =
      List.of(
          new Unit(1L << 40, "TB t ti tib terabyte terabytes tebibyte tebibytes"),
          new Unit(1L << 30, "GB g gi gib gigabyte gigabytes gibibyte gibibytes"),
          new Unit(1L << 20, "MB m mi mib megabyte megabytes mebibyte mebibytes"),
          new Unit(1L << 10, "KB k ki kib kilobyte kilobytes kibibyte kibibytes"),
          new Unit(1, "B byte bytes"));
  private static final List<Unit> TIMES =
      List.of(
          new Unit(86_400 * SECOND, "d day days"),
          new Unit(3_600 * SECOND, "h hr hrs hour hours"),
          new Unit(60 * SECOND, "m min mins minute minutes"),
          new Unit(SECOND, "s sec secs second seconds"),
          new Unit(1_000_000, "ms milli millis millisecond milliseconds"),
          new Unit(1_000, "us micro micros microsecond microseconds"),
          new Unit(1, "ns nano nanos nanosecond nanoseconds"));

  private static final Pattern AMOUNT =
      Pattern.compile(
          "\\+?(\\d[\\d_]{0,30}(?:\\.\\d{1,30})?(?:e\\+?\\d{1,2})?)\\h*([a-z]*|%)\\h*",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern TIME_PART =
      Pattern.compile(
          "\\+?(\\d[\\d_]{0,30}(?:\\.\\d{1,30})?)\\h*([a-z]+)\\h*", Pattern.CASE_INSENSITIVE);
  private static final BigDecimal MAX = BigDecimal.valueOf(Long.MAX_VALUE);
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  private Units() {}

  static long parseCount(String text) {
    String what = "a whole number above zero, such as 10000";
    Matcher amount = AMOUNT.matcher(text);
    if (!amount.matches() || !amount.group(2).isEmpty() || !isWhole(number(amount))) {
      throw expected(what, text);
    }
    return positive(number(amount), what, text);
  }

  static long parseBytes(String text) {
    return bytes(text, "a size above zero, such as 512KB, 64MB or 2GB");
  }

  static long parseBytesOrShare(String text, long whole) {
    String what = "a size above zero, such as 64MB, or a share of the heap, such as 10%";
    Matcher amount = AMOUNT.matcher(text);
    if (!amount.matches() || !amount.group(2).equals("%")) {
      return bytes(text, what);
    }
    if (number(amount).compareTo(HUNDRED) > 0) {
      throw expected("at most 100% of the heap", text);
    }
    return positive(
        number(amount).multiply(BigDecimal.valueOf(whole)).movePointLeft(2), what, text);
  }

  /** Reads {@code 10%} as 0.1. A bare number is refused, since 1 could mean 1% or all. */
  static double parsePercentage(String text) {
    Matcher amount = AMOUNT.matcher(text);
    if (!amount.matches()
        || !amount.group(2).equals("%")
        || number(amount).compareTo(HUNDRED) > 0) {
      throw expected("a percentage from 0% to 100%, such as 10%", text);
    }
    return number(amount).movePointLeft(2).doubleValue();
  }

  static String showPercentage(double fraction) {
    return BigDecimal.valueOf(fraction).movePointRight(2).stripTrailingZeros().toPlainString()
        + "%";
  }

  private static long bytes(String text, String what) {
    Matcher amount = AMOUNT.matcher(text);
    if (amount.matches()) {
      Unit unit = find(SIZES, amount.group(2).isEmpty() ? "B" : amount.group(2));
      if (unit != null && (unit.factor() > 1 || isWhole(number(amount)))) {
        return positive(number(amount).multiply(BigDecimal.valueOf(unit.factor())), what, text);
      }
    }
    throw expected(what, text);
  }

  /** Reads {@code 5m}, {@code 1.5 hours}, {@code 1h30m} or {@code PT5M}, up to 292 years. */
  static Duration parseDuration(String text) {
    BigDecimal nanos = lowerCase(text).startsWith("p") ? isoNanos(text) : nanos(text);
    if (nanos == null || nanos.signum() < 0) {
      throw expected("a duration with its unit, such as 500ms, 30s, 5m, 2h or 7d", text);
    }
    if (nanos.compareTo(MAX) > 0) {
      throw expected("at most 292 years, or never", text);
    }
    return Duration.ofNanos(nanos.setScale(0, RoundingMode.UP).longValueExact());
  }

  private static @Nullable BigDecimal nanos(String text) {
    BigDecimal sum = BigDecimal.ZERO;
    Matcher part = TIME_PART.matcher(text);
    do {
      Unit unit = part.lookingAt() ? find(TIMES, part.group(2)) : null;
      if (unit == null) {
        return null;
      }
      sum = sum.add(number(part).multiply(BigDecimal.valueOf(unit.factor())));
      part.region(part.end(), text.length());
    } while (part.regionStart() < text.length());
    return sum;
  }

  private static @Nullable BigDecimal isoNanos(String text) {
    try {
      return new BigDecimal(totalNanos(Duration.parse(text)));
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  private static BigInteger totalNanos(Duration duration) {
    return BigInteger.valueOf(duration.toSeconds())
        .multiply(BigInteger.valueOf(SECOND))
        .add(BigInteger.valueOf(duration.toNanosPart()));
  }

  static String showBytes(long bytes) {
    return show(BigInteger.valueOf(bytes), SIZES);
  }

  static String showDuration(Duration duration) {
    return duration.isZero() ? "0s" : show(totalNanos(duration), TIMES);
  }

  /** Uses the largest unit that is exact, so that what is shown can be read back. */
  private static String show(BigInteger amount, List<Unit> units) {
    for (Unit unit : units) {
      BigInteger[] division = amount.divideAndRemainder(BigInteger.valueOf(unit.factor()));
      if (division[1].signum() == 0) {
        return division[0] + unit.names().get(0);
      }
    }
    throw new AssertionError("The last unit is 1");
  }

  private static @Nullable Unit find(List<Unit> units, String name) {
    return units.stream()
        .filter(unit -> unit.names().stream().anyMatch(name::equalsIgnoreCase))
        .findFirst()
        .orElse(null);
  }

  private static BigDecimal number(Matcher amount) {
    return new BigDecimal(amount.group(1).replace("_", ""));
  }

  /** Three decimals never pass, since much of the world writes ten thousand as 10.000. */
  private static boolean isWhole(BigDecimal number) {
    return number.scale() != 3 && number.stripTrailingZeros().scale() <= 0;
  }

  private static long positive(BigDecimal number, String what, String text) {
    if (number.compareTo(MAX) > 0) {
      throw expected("at most " + Long.MAX_VALUE, text);
    }
    if (number.compareTo(BigDecimal.ONE) < 0) {
      throw expected(what, text);
    }
    return number.longValue();
  }
}
