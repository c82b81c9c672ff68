package dev.larder.tier.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the direct reader to what a stream makes of the same bytes. */
@SuppressWarnings({"JavaUtilDate", "UnusedVariable", "ArrayRecordComponent"})
class DirectReaderTest {
  private static final Classes ALL = classes(null);

  enum Size {
    SMALL,
    LARGE {}
  }

  record Line(String name, int count, Size size, Object more) implements Serializable {}

  static class Unserializable {
    int setByConstructor = 7;
  }

  static class Base extends Unserializable implements Serializable {
    private final long id = System.identityHashCode(this);
    Object part;
  }

  static final class Order extends Base {
    final Object content;
    transient String note = "lost";
    boolean paid = true;
    byte flags = -3;
    char grade = 'é';
    short shelf = -300;
    float weight = 1.5f;
    double price = -2.25;
    int count = -1;

    Order(Object content) {
      this.content = content;
    }
  }

  static class Hooked implements Serializable {
    transient String restored;

    private void readObject(ObjectInputStream in) {
      restored = "yes";
    }
  }

  static class Resolving {
    Object readResolve() {
      return "resolved";
    }
  }

  static final class InheritsResolve extends Resolving implements Serializable {}

  static Stream<Object> plainValues() {
    LocalDateTime midnight = LocalDateTime.of(2024, 2, 29, 0, 0);
    return Stream.of(
        "",
        "grüß \0 dich \ud83d\ude00 \ud800",
        -1,
        Long.MIN_VALUE,
        -0.0,
        false,
        new UUID(1, -2),
        new BigDecimal("-149.900"),
        BigDecimal.ZERO,
        BigInteger.TEN.pow(40),
        new Date(-5),
        Instant.ofEpochSecond(-1, 5),
        LocalDate.MIN,
        List.of(midnight, midnight.withHour(3), midnight.withMinute(4), midnight.withSecond(5)),
        midnight.withNano(6),
        List.of(),
        Stream.of("a", null).toList(),
        new ArrayList<>(Arrays.asList(1, null, DayOfWeek.MONDAY)),
        new HashMap<>(Map.of("a", 1, Size.LARGE, new HashSet<>(Set.of(1, 2)))),
        new LinkedHashMap<>(Map.of(3, "c", 1, "a", 2, "b")),
        new LinkedHashSet<>(List.of("z", "a")),
        new byte[] {1, -1},
        new Line[][] {{new Line("tea", 2, Size.SMALL, null)}, {}},
        new Order(new Order(null)));
  }

  static Stream<Object> otherValues() {
    Order cycle = new Order(null);
    cycle.part = List.of(cycle);
    return Stream.of(
        cycle,
        new Hooked(),
        new InheritsResolve(),
        new TreeMap<>(Map.of(1, 2)),
        new LinkedHashMap<>(16, 0.75f, true),
        new Timestamp(5),
        new int[] {1},
        "long".repeat(20_000));
  }

  @ParameterizedTest
  @MethodSource("plainValues")
  void plainDataIsReadAsAStreamReadsIt(Object part) throws Exception {
    byte[] bytes = serialize(new Order(new Line("n", 1, Size.LARGE, part)));

    Order direct = (Order) readDirectly(bytes, ALL);

    Order expected = (Order) ValueInputStream.deserialize(new Input(bytes), ALL);
    assertThat(direct).usingRecursiveComparison().withStrictTypeChecking().isEqualTo(expected);
    assertThat(((Line) direct.content).more()).hasSameClassAs(((Line) expected.content).more());
    assertThat(serialize(direct)).hasSameSizeAs(bytes);
  }

  @ParameterizedTest
  @MethodSource("otherValues")
  void allElseIsLeftToAStream(Object part) throws IOException {
    assertThat(readDirectly(serialize(new Order(part)), ALL)).isNull();
  }

  @Test
  void whatWasSharedStaysShared() throws IOException {
    List<String> shared = new ArrayList<>();

    List<?> copy = (List<?>) readDirectly(serialize(List.of(shared, new Order(shared))), ALL);

    assertThat(((Order) copy.get(1)).content).isSameAs(copy.get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"$Order", "$Base", "$Line", "$Size", "java.time.LocalDate"})
  void noBarredClassIsRead(String name) throws IOException {
    byte[] bytes = serialize(new Order(new Line[] {new Line("", 1, Size.SMALL, LocalDate.MIN)}));
    String barred = name.startsWith("$") ? getClass().getName() + name : name;

    assertThat(readDirectly(bytes, classes(List.of("dev.larder.**")))).isNotNull();
    assertThat(readDirectly(bytes, classes(List.of("!" + barred, "dev.larder.**")))).isNull();
  }

  @Test
  void dataThatEndsEarlyOrLateIsNotRead() throws IOException {
    byte[] bytes = serialize(new ArrayList<>(plainValues().toList()));
    assertThat(readDirectly(bytes, ALL)).isNotNull();

    for (int length = 0; length < bytes.length; length++) {
      assertThat(readDirectly(Arrays.copyOf(bytes, length), ALL)).isNull();
    }
    assertThat(readDirectly(Arrays.copyOf(bytes, bytes.length + 1), ALL)).isNull();
  }

  private static Object readDirectly(byte[] bytes, Classes classes) {
    return DirectReader.tryRead(ByteBuffer.wrap(bytes), classes, new ValueShape.Cache());
  }

  private static byte[] serialize(Object value) throws IOException {
    Output out = new Output(Codec.MAX_VALUE_BYTES);
    ValueOutputStream.serialize(value, out, ALL);
    return out.toByteArray();
  }

  private static Classes classes(List<String> allowed) {
    return new Classes("c", DirectReaderTest.class.getClassLoader(), allowed);
  }
}
