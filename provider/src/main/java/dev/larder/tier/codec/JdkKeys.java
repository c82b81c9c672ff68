package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.net.URI;
import java.time.Instant;
import java.util.Date;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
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

  /** Turns a part that was read in its general form into an equal one of a field's type. */
  @SuppressWarnings({"JavaUtilDate", "JdkObsolete"}) // The user's field has that type.
  static @Nullable Object convert(@Nullable Object part, Class<?> type) {
    if (part == null || type.isPrimitive() || type.isInstance(part)) {
      return part;
    } else if (part instanceof Object[] elements && type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), elements.length);
      for (int i = 0; i < elements.length; i++) {
        Array.set(array, i, convert(elements[i], type.getComponentType()));
      }
      return array;
    } else if (part instanceof Set<?> set && type.isAssignableFrom(TreeSet.class)) {
      return new TreeSet<>(set);
    } else if (part instanceof Map<?, ?> map && type.isAssignableFrom(TreeMap.class)) {
      return new TreeMap<>(map);
    } else if (part instanceof List<?> list && type.isAssignableFrom(LinkedList.class)) {
      return new LinkedList<>(list);
    } else if (part instanceof Date date && type.getPackageName().equals("java.sql")) {
      try {
        return type.getConstructor(long.class).newInstance(date.getTime());
      } catch (ReflectiveOperationException e) {
        throw new Refusal("a " + type.getName() + " cannot be made", e);
      }
    }
    throw new Refusal(
        "a field of type "
            + type.getTypeName()
            + " cannot be restored; declare it as a List, Set or Map");
  }
}
