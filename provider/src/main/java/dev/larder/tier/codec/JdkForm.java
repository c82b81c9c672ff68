package dev.larder.tier.codec;

import static dev.larder.tier.codec.DirectReader.require;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The serialized forms of the JDK's commonest data, which are part of its specification. A form is
 * recognised by its class, flags and fields, so one that a later JDK changes is left to a stream.
 */
final class JdkForm {
  private static final String NUMBER = " < java.lang.Number 2";
  private static final String HASH_MAP = "java.util.HashMap 3 F:loadFactor I:threshold";
  private static final String HASH_SET = "java.util.HashSet 3";
  private static final String BIG_INTEGER =
      "java.math.BigInteger 3 I:bitCount I:bitLength I:firstNonzeroByteNum I:lowestSetBit I:signum"
          + " [:magnitude";
  private static final float LOAD_FACTOR = 0.75f;

  // The kinds that java.time.Ser and java.util.CollSer stand in for.
  private static final int INSTANT = 2;
  private static final int LOCAL_DATE = 3;
  private static final int LOCAL_DATE_TIME = 5;
  private static final int LIST = 1;
  private static final int LIST_WITH_NULLS = 4;

  private JdkForm() {}

  static Object read(String form, DirectReader in)
      throws IOException, ReflectiveOperationException {
    ByteBuffer data = in.data;
    return switch (form) {
      case "java.lang.Integer 2 I:value" + NUMBER -> data.getInt();
      case "java.lang.Long 2 J:value" + NUMBER -> data.getLong();
      case "java.lang.Double 2 D:value" + NUMBER -> data.getDouble();
      case "java.lang.Boolean 2 Z:value" -> data.get() != 0;
      case "java.util.UUID 2 J:leastSigBits J:mostSigBits" -> uuid(data);
      case "java.util.LinkedHashMap 2 Z:accessOrder < " + HASH_MAP -> {
        Object map = ended(map(in, LinkedHashMap::new), in);
        require(data.get() == 0);
        yield map;
      }
      default -> ended(readFromHook(form, in), in);
    };
  }

  @SuppressWarnings("JavaUtilDate") // Applications' values have them.
  private static Object readFromHook(String form, DirectReader in)
      throws IOException, ReflectiveOperationException {
    return switch (form) {
      case "java.math.BigDecimal 3 I:scale L:intVal" + NUMBER -> {
        int scale = in.data.getInt();
        yield new BigDecimal((BigInteger) requireNonNull(in.readObject()), scale);
      }
      case BIG_INTEGER + NUMBER -> bigInteger(in);
      case "java.util.Date 3" -> new Date(block(in, Long.BYTES).getLong());
      case "java.time.Ser 12" -> time(in);
      case "java.util.ArrayList 3 I:size" -> {
        int size = in.data.getInt();
        block(in, Integer.BYTES).getInt(); // The capacity.
        yield new ArrayList<>(Arrays.asList(in.readObjects(size)));
      }
      case "java.util.CollSer 3 I:tag" -> fixedList(in);
      case HASH_MAP -> map(in, HashMap::new);
      case HASH_SET -> set(in, HashSet::new);
      case "java.util.LinkedHashSet 2 < " + HASH_SET -> set(in, LinkedHashSet::new);
      default -> throw DirectReader.giveUp();
    };
  }

  private static UUID uuid(ByteBuffer data) {
    long least = data.getLong();
    return new UUID(data.getLong(), least);
  }

  private static BigInteger bigInteger(DirectReader in)
      throws IOException, ReflectiveOperationException {
    in.data.position(in.data.position() + 4 * Integer.BYTES); // Figures that are never read.
    int signum = in.data.getInt();
    BigInteger number = new BigInteger(signum, (byte[]) requireNonNull(in.readObject()));
    require(number.signum() == signum);
    return number;
  }

  private static Object time(DirectReader in) {
    ByteBuffer data = in.data;
    int length = in.readBlockHeader();
    int end = data.position() + length;
    Object time =
        switch (data.get()) {
          case INSTANT -> Instant.ofEpochSecond(data.getLong(), data.getInt());
          case LOCAL_DATE -> date(data);
          case LOCAL_DATE_TIME -> LocalDateTime.of(date(data), timeOfDay(data));
          default -> throw DirectReader.giveUp();
        };
    require(data.position() == end);
    return time;
  }

  private static LocalDate date(ByteBuffer data) {
    return LocalDate.of(data.getInt(), data.get(), data.get());
  }

  /** The last part before those that are all zero is written as its complement. */
  private static LocalTime timeOfDay(ByteBuffer data) {
    int[] parts = new int[3];
    for (int i = 0; i < parts.length; i++) {
      int part = data.get();
      parts[i] = part < 0 ? ~part : part;
      if (part < 0) {
        return LocalTime.of(parts[0], parts[1], parts[2]);
      }
    }
    return LocalTime.of(parts[0], parts[1], parts[2], data.getInt());
  }

  private static List<?> fixedList(DirectReader in)
      throws IOException, ReflectiveOperationException {
    int kind = in.data.getInt();
    require(kind == LIST || kind == LIST_WITH_NULLS);
    @Nullable Object[] elements = in.readObjects(block(in, Integer.BYTES).getInt());
    return kind == LIST ? List.of(elements) : Arrays.stream(elements).toList();
  }

  private static Map<?, ?> map(
      DirectReader in, IntFunction<Map<@Nullable Object, @Nullable Object>> ofCapacity)
      throws IOException, ReflectiveOperationException {
    require(in.data.getFloat() == LOAD_FACTOR);
    in.data.getInt(); // The threshold.
    block(in, 2 * Integer.BYTES).getInt(); // The capacity.
    int size = in.data.getInt();
    @Nullable Object[] pairs = in.readObjects(Math.multiplyExact(2, size));
    Map<@Nullable Object, @Nullable Object> map = ofCapacity.apply(capacityFor(size));
    for (int i = 0; i < pairs.length; i += 2) {
      map.put(pairs[i], pairs[i + 1]);
    }
    return map;
  }

  private static Set<?> set(DirectReader in, IntFunction<Set<@Nullable Object>> ofCapacity)
      throws IOException, ReflectiveOperationException {
    block(in, 3 * Integer.BYTES).getInt(); // The capacity.
    require(in.data.getFloat() == LOAD_FACTOR);
    @Nullable Object[] elements = in.readObjects(in.data.getInt());
    Set<@Nullable Object> set = ofCapacity.apply(capacityFor(elements.length));
    Collections.addAll(set, elements);
    return set;
  }

  private static int capacityFor(int size) {
    return Math.max(16, (int) (size / LOAD_FACTOR) + 1);
  }

  private static ByteBuffer block(DirectReader in, int length) {
    require(in.readBlockHeader() == length);
    return in.data;
  }

  private static Object ended(Object object, DirectReader in) {
    in.readEnd();
    return object;
  }
}
