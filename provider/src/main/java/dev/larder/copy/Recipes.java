package dev.larder.copy;

import dev.larder.copy.Recorded.SerializedPart;
import dev.larder.core.types.ClassCache;
import dev.larder.core.types.Types;
import java.io.File;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.URI;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.EnumSet;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Chooses the recipe for a class. A JDK class has one only by exact class, never by subclass. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete"}) // Applications cache them.
final class Recipes {
  private static final Set<Class<?>> IMMUTABLE =
      Set.of(
          String.class,
          Boolean.class,
          Byte.class,
          Character.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          MathContext.class,
          Class.class,
          UUID.class,
          Locale.class,
          Currency.class,
          URI.class,
          Pattern.class,
          File.class,
          Inet4Address.class,
          Inet6Address.class,
          Instant.class,
          Duration.class,
          Period.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetTime.class,
          OffsetDateTime.class,
          ZonedDateTime.class,
          Year.class,
          YearMonth.class,
          MonthDay.class,
          ZoneOffset.class,
          ZoneId.of("UTC").getClass(),
          Collections.emptyList().getClass(),
          Collections.emptySet().getClass(),
          Collections.emptyMap().getClass(),
          Collections.emptySortedSet().getClass(),
          Collections.emptySortedMap().getClass(),
          Collections.reverseOrder().getClass(),
          String.CASE_INSENSITIVE_ORDER.getClass());

  private static final Map<Class<?>, Recipe> LEAVES =
      Map.ofEntries(
          leaf(byte[].class, byte[]::clone),
          leaf(int[].class, int[]::clone),
          leaf(long[].class, long[]::clone),
          leaf(double[].class, double[]::clone),
          leaf(float[].class, float[]::clone),
          leaf(char[].class, char[]::clone),
          leaf(short[].class, short[]::clone),
          leaf(boolean[].class, boolean[]::clone),
          leaf(StringBuilder.class, StringBuilder::new),
          leaf(StringBuffer.class, StringBuffer::new),
          leaf(BitSet.class, bits -> BitSet.valueOf(bits.toLongArray())),
          leaf(GregorianCalendar.class, GregorianCalendar::clone),
          leaf(TimeZone.getTimeZone("UTC").getClass(), TimeZone::clone),
          leaf(AtomicBoolean.class, atomic -> new AtomicBoolean(atomic.get())),
          leaf(AtomicInteger.class, atomic -> new AtomicInteger(atomic.get())),
          leaf(AtomicLong.class, atomic -> new AtomicLong(atomic.get())));

  private static final Recipe DATE =
      new Recipe.Leaf() {
        @Override
        Object duplicate(Object original) {
          return new Date(((Date) original).getTime());
        }
      };

  private static final Recipe ARRAY =
      new Recipe.Filled() {
        @Override
        Object create(Object original, Graph graph) {
          if (original instanceof Recording recording) {
            return Array.newInstance(recording.type.getComponentType(), recording.parts.length);
          }
          Object[] array = (Object[]) original;
          return graph.isRecording() && !canHoldItsRecordedParts(array)
              ? new Recording(array.getClass(), Arrays.copyOf(array, array.length, Object[].class))
              : array.clone();
        }

        @Override
        void fill(Object original, Object copy, Graph graph) {
          if (original instanceof Recording recording) {
            Arrays.setAll((@Nullable Object[]) copy, i -> graph.part(recording.parts[i]));
          } else {
            graph.replaceAll(
                copy instanceof Recording recording ? recording.parts : (Object[]) copy);
          }
        }

        private boolean canHoldItsRecordedParts(Object[] array) {
          Class<?> element = array.getClass().getComponentType();
          return element == Object.class || holdsOnlyImmutables(element);
        }
      };

  private static final Recipe REPLAY =
      new Recipe() {
        @Override
        Object copy(Object original, Graph graph) {
          return original instanceof Recording recording
              ? of(recording.type).copy(recording, graph)
              : graph.deserialized((SerializedPart) original);
        }
      };

  private static final ClassCache<Recipe> RECIPES = new ClassCache<>(Recipes::choose);

  private Recipes() {}

  static Recipe of(Class<?> type) {
    if (type == String.class || type == Long.class || type == Integer.class) {
      return Recipe.IMMUTABLE;
    } else if (type == ArrayList.class) {
      return CollectionRecipes.ARRAY_LIST;
    }
    return type == Date.class ? DATE : RECIPES.get(type);
  }

  /** Tells whether a field of this type can hold only immutable values. */
  static boolean holdsOnlyImmutables(Class<?> fieldType) {
    return fieldType.isPrimitive()
        || fieldType.isEnum()
        || (IMMUTABLE.contains(fieldType) && Modifier.isFinal(fieldType.getModifiers()));
  }

  private static Recipe choose(Class<?> type) {
    if (IMMUTABLE.contains(type) || Enum.class.isAssignableFrom(type)) {
      return Recipe.IMMUTABLE;
    } else if (type == Recording.class || type == SerializedPart.class) {
      return REPLAY;
    } else if (type.isArray()) {
      return LEAVES.getOrDefault(type, ARRAY);
    } else if (!Types.isJdk(type)) {
      return ApplicationRecipes.choose(type);
    } else if (type.getPackageName().equals("java.sql")) {
      return SqlDates.RECIPES.getOrDefault(type, Recipe.NONE);
    } else if (EnumSet.class.isAssignableFrom(type)) {
      return leaf(type, set -> ((EnumSet<?>) set).clone()).getValue();
    }
    return LEAVES.getOrDefault(type, CollectionRecipes.choose(type));
  }

  private static <T> Map.Entry<Class<?>, Recipe> leaf(
      Class<T> type, Function<T, Object> duplicate) {
    return Map.entry(
        type,
        new Recipe.Leaf() {
          @Override
          Object duplicate(Object original) {
            return duplicate.apply(type.cast(original));
          }
        });
  }

  /** Apart from the rest, because an application need not have the java.sql module. */
  private static final class SqlDates {
    static final Map<Class<?>, Recipe> RECIPES =
        Map.ofEntries(
            leaf(java.sql.Date.class, date -> new java.sql.Date(date.getTime())),
            leaf(Time.class, time -> new Time(time.getTime())),
            leaf(Timestamp.class, SqlDates::duplicate));

    private static Timestamp duplicate(Timestamp original) {
      Timestamp copy = new Timestamp(original.getTime());
      copy.setNanos(original.getNanos());
      return copy;
    }
  }
}
