package dev.larder.tier.codec;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Instant;
import java.util.Comparator;
import java.util.Date;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * JDK types whose equal instances differ in spelling or in class. Those of {@code java.sql} are
 * reached by name, so that Larder does not need that module.
 */
final class JdkKeys {
  static final String TIMESTAMP = "java.sql.Timestamp";
  private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");

  private JdkKeys() {}

  /** Spells equal URIs alike: they may differ in the case of scheme, host and escapes. */
  static String canonical(URI uri) {
    StringBuilder text = new StringBuilder();
    if (uri.getScheme() != null) {
      text.append(uri.getScheme().toLowerCase(Locale.ROOT)).append(':');
    }
    if (uri.isOpaque()) {
      text.append(uri.getRawSchemeSpecificPart());
    } else {
      if (uri.getHost() != null) {
        text.append("//").append(uri.getRawUserInfo() == null ? "" : uri.getRawUserInfo() + '@');
        text.append(uri.getHost().toLowerCase(Locale.ROOT));
        text.append(uri.getPort() < 0 ? "" : ":" + uri.getPort());
      } else if (uri.getRawAuthority() != null) {
        text.append("//").append(uri.getRawAuthority());
      }
      text.append(uri.getRawPath());
      text.append(uri.getRawQuery() == null ? "" : '?' + uri.getRawQuery());
    }
    text.append(uri.getRawFragment() == null ? "" : '#' + uri.getRawFragment());
    return ESCAPE.matcher(text).replaceAll(escape -> escape.group().toUpperCase(Locale.ROOT));
  }

  static Object timestamp(Instant instant) {
    try {
      return Class.forName(TIMESTAMP).getMethod("from", Instant.class).invoke(null, instant);
    } catch (ReflectiveOperationException e) {
      throw new Refusal("class " + TIMESTAMP + " is not available", e);
    }
  }

  /**
   * Returns the plain date or number that an instance of a subclass is equal to, or else itself.
   */
  @SuppressWarnings("JavaUtilDate") // Users' keys hold dates.
  static Object plain(Object part) {
    Object plain = part;
    if (part instanceof Date date) {
      plain =
          Types.supertypeNamed(part.getClass(), TIMESTAMP) != null
              ? timestamp(date.toInstant())
              : new Date(date.getTime());
    } else if (part instanceof BigDecimal number) {
      plain = new BigDecimal(number.unscaledValue(), number.scale());
    } else if (part instanceof BigInteger number) {
      plain = new BigInteger(number.toByteArray());
    }
    return Keys.areSame(part, plain) ? plain : part;
  }

  /**
   * Refuses a sorted set or map that ignores letter case. It is equal to others with other members.
   */
  static void requireExactOrder(@Nullable Comparator<?> comparator, Set<?> members) {
    if (comparator == null) {
      return;
    }
    Set<?> exact = new HashSet<>(members);
    for (Object member : exact) {
      if (member instanceof String text
          && Stream.of(text.toUpperCase(Locale.ROOT), text.toLowerCase(Locale.ROOT))
              .anyMatch(near -> members.contains(near) && !exact.contains(near))) {
        throw new Refusal("it holds a sorted set or map whose comparator decides what is equal");
      }
    }
  }
}
