package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Values that differ from a given one in just the ways that an {@code equals} tends to overlook:
 * letter case, spaces, the last digit, a sign, an order, a time zone.
 */
final class Neighbours {
  private static final int MAX_DEPTH = 4;
  private static final int MAX_NEIGHBOURS = 64;

  /** A multiple of what remainders are usually taken by: 7, 24, 60, 256, 360, 1000. */
  private static final int ROUND = 10_080_000;

  private Neighbours() {}

  static Stream<Object> of(@Nullable Object value) {
    return of(value, 0);
  }

  private static Stream<Object> of(@Nullable Object value, int depth) {
    if (value == null || depth > MAX_DEPTH) {
      return Stream.empty();
    }
    return around(value, depth + 1)
        .filter(near -> !Objects.deepEquals(near, value))
        .limit(MAX_NEIGHBOURS)
        .map(Object.class::cast);
  }

  private static Stream<?> around(Object value, int depth) {
    if (value instanceof String text) {
      return aroundText(text);
    } else if (value instanceof Number number) {
      return aroundNumber(number);
    } else if (value instanceof Character letter) {
      return Stream.of(Character.toUpperCase(letter), Character.toLowerCase(letter));
    } else if (value instanceof Enum<?> constant) {
      return Arrays.stream(constant.getDeclaringClass().getEnumConstants());
    } else if (value instanceof Temporal || value instanceof Date) {
      return aroundTime(value);
    } else if (value instanceof Optional<?> optional) {
      return of(optional.orElse(null), depth).map(Optional::of);
    } else if (value instanceof List<?> list) {
      return aroundElements(list, depth);
    } else if (value instanceof Set<?> set) {
      return aroundElements(set, depth).map(HashSet::new);
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream().limit(1).flatMap(entry -> aroundEntry(map, entry, depth));
    } else if (value.getClass().isArray()) {
      List<?> elements =
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList();
      return aroundElements(elements, depth)
          .map(near -> Conversions.convert(near.toArray(), value.getClass()));
    }
    return KeyShape.find(value.getClass()).stream()
        .flatMap(shape -> aroundObject(shape, value, depth));
  }

  private static Stream<String> aroundText(String text) {
    String sameHashCode =
        text.length() < 2
            ? text
            : "" + (char) (text.charAt(0) + 1) + (char) (text.charAt(1) - 31) + text.substring(2);
    return Stream.of(
        text.toUpperCase(Locale.ROOT),
        text.toLowerCase(Locale.ROOT),
        text + ' ',
        ' ' + text,
        '0' + text,
        text + '-',
        text + '/',
        text + '\u0301',
        sameHashCode);
  }

  private static Stream<?> aroundNumber(Number number) {
    if (number instanceof Integer n) {
      return Stream.of(n + 1, n - 1, -n, n + ROUND, n ^ (1 << 30));
    } else if (number instanceof Long n) {
      return Stream.of(n + 1, n - 1, -n, n + ROUND, n ^ (1L << 62), n ^ 0x1_0000_0001L);
    } else if (number instanceof Short n) {
      return Stream.of((short) (n + 1), (short) (n - 1));
    } else if (number instanceof Byte n) {
      return Stream.of((byte) (n + 1), (byte) (n - 1));
    } else if (number instanceof Double n) {
      return Stream.of(Math.nextUp(n), Math.nextDown(n), -n);
    } else if (number instanceof Float n) {
      return Stream.of(Math.nextUp(n), Math.nextDown(n), -n);
    } else if (number instanceof BigDecimal n) {
      BigDecimal little = n.ulp().movePointLeft(9);
      return Stream.of(n.add(little), n.subtract(little), n.negate());
    }
    return number instanceof BigInteger n
        ? Stream.of(n.add(BigInteger.ONE), n.negate())
        : Stream.empty();
  }

  @SuppressWarnings("JavaUtilDate") // Users' keys hold dates.
  private static Stream<?> aroundTime(Object time) {
    if (time instanceof Date date) {
      return Stream.of(new Date(date.getTime() + 1), new Date(date.getTime() - 1));
    }
    Temporal temporal = (Temporal) time;
    ZoneOffset elsewhere = ZoneOffset.ofTotalSeconds(1);
    Stream<Temporal> sameInstant =
        time instanceof ZonedDateTime zoned
            ? Stream.of(zoned.withZoneSameInstant(elsewhere))
            : time instanceof OffsetDateTime offset
                ? Stream.of(offset.withOffsetSameInstant(elsewhere))
                : Stream.empty();
    return Stream.concat(
        sameInstant,
        Arrays.stream(ChronoUnit.values())
            .filter(temporal::isSupported)
            .limit(1)
            .flatMap(unit -> Stream.of(temporal.plus(1, unit), temporal.minus(1, unit))));
  }

  private static Stream<List<@Nullable Object>> aroundElements(Collection<?> elements, int depth) {
    if (elements.isEmpty()) {
      return Stream.empty();
    }
    List<@Nullable Object> reversed = new ArrayList<>(elements);
    Collections.reverse(reversed);
    List<@Nullable Object> repeated = new ArrayList<>(elements);
    repeated.add(reversed.get(0));
    return Stream.concat(
        Stream.of(reversed, repeated),
        of(reversed.get(0), depth)
            .map(
                near -> {
                  List<@Nullable Object> changed = new ArrayList<>(elements);
                  changed.set(changed.size() - 1, near);
                  return changed;
                }));
  }

  private static Stream<?> aroundEntry(Map<?, ?> map, Map.Entry<?, ?> entry, int depth) {
    return Stream.concat(
        of(entry.getKey(), depth).map(key -> replace(map, entry, key, entry.getValue())),
        of(entry.getValue(), depth).map(value -> replace(map, entry, entry.getKey(), value)));
  }

  private static Map<?, ?> replace(
      Map<?, ?> map, Map.Entry<?, ?> entry, @Nullable Object key, @Nullable Object value) {
    Map<@Nullable Object, @Nullable Object> changed = new HashMap<>(map);
    changed.remove(entry.getKey());
    changed.put(key, value);
    return changed;
  }

  private static Stream<?> aroundObject(KeyShape shape, Object object, int depth) {
    @Nullable Object[] values = shape.read(object);
    Stream.Builder<Object> objects = Stream.builder();
    for (int i = 0; i < values.length; i++) {
      for (Object near : of(values[i], depth).toList()) {
        @Nullable Object[] changed = values.clone();
        changed[i] = near;
        try {
          objects.add(shape.create(changed, object.hashCode()));
        } catch (Refusal refused) {
          // The class has no such instance, so no key holds one.
        }
      }
    }
    return objects.build();
  }
}
