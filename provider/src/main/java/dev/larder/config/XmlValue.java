package dev.larder.config;

import java.math.BigInteger;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An attribute or an element's text. Placeholders are filled in on use, so that one in a part of
 * the file that Larder has no use for stops nothing.
 *
 * @param name what messages call it
 */
record XmlValue(String name, String written, String where) {
  private static final Pattern WHOLE = Pattern.compile("\\+?\\d{1,40}");
  private static final BigInteger MAX = BigInteger.valueOf(Long.MAX_VALUE);

  String text() {
    if (written.indexOf('\uFFFD') >= 0) {
      throw bad("it is not in the file's encoding; save the file as UTF-8");
    }
    try {
      return Placeholders.fillIn(written).strip();
    } catch (IllegalArgumentException e) {
      throw bad(e.getMessage());
    }
  }

  /** Returns a number from zero up, or {@code Long.MAX_VALUE} for any that is larger. */
  long number() {
    return times(1);
  }

  long times(long unit) {
    if (!WHOLE.matcher(text()).matches()) {
      throw bad("expected a whole number, but found '" + text() + "'");
    }
    return new BigInteger(text()).multiply(BigInteger.valueOf(unit)).min(MAX).longValue();
  }

  /** Returns null for a time too long to ever pass. */
  @Nullable Duration duration(ChronoUnit unit) {
    long nanos = times(unit.getDuration().toNanos());
    return nanos == Long.MAX_VALUE ? null : Duration.ofNanos(nanos);
  }

  boolean isTrue() {
    return oneOf(Map.of("true", true, "1", true, "false", false, "0", false));
  }

  /** Returns what the word stands for, letter case aside. */
  <T> T oneOf(Map<String, T> meanings) {
    for (var meaning : meanings.entrySet()) {
      if (meaning.getKey().equalsIgnoreCase(text())) {
        return meaning.getValue();
      }
    }
    throw bad(
        "expected one of %s, but found '%s'"
            .formatted(String.join(", ", new TreeSet<>(meanings.keySet())), text()));
  }

  SettingsException bad(@Nullable String why) {
    return new SettingsException(where, "bad value for " + name + ": " + why);
  }
}
