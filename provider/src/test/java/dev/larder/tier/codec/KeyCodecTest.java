package dev.larder.tier.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.larder.jcache.codec.SampleKeys.AnyCase;
import dev.larder.jcache.codec.SampleKeys.Eager;
import dev.larder.jcache.codec.SampleKeys.Edge;
import dev.larder.jcache.codec.SampleKeys.Entity;
import dev.larder.jcache.codec.SampleKeys.Lazy;
import dev.larder.jcache.codec.SampleKeys.NoEquals;
import dev.larder.jcache.codec.SampleKeys.Noted;
import dev.larder.jcache.codec.SampleKeys.NotedChild;
import dev.larder.jcache.codec.SampleKeys.NotedRecord;
import dev.larder.jcache.codec.SampleKeys.OddHash;
import dev.larder.jcache.codec.SampleKeys.Pair;
import dev.larder.jcache.codec.SampleKeys.Price;
import dev.larder.jcache.codec.SampleKeys.Rebuilt;
import dev.larder.jcache.codec.SampleKeys.Rounded;
import dev.larder.jcache.codec.SampleKeys.Typed;
import java.math.BigDecimal;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings({"JavaUtilDate", "JdkObsolete"}) // Users' keys hold these types.
class KeyCodecTest {
  private final Codec codec = new Codec("orders", getClass().getClassLoader(), null);

  static Stream<Arguments> equalKeys() {
    String shared = "a";
    Set<Integer> roomy = new HashSet<>(4096);
    roomy.addAll(List.of(1, 17, 1000));
    Lazy hashed = new Lazy("x");
    assertThat(hashed.hashCode()).isNotZero();
    return Stream.of(
        arguments(List.of(shared, shared), new ArrayList<>(List.of(shared, new String(shared)))),
        arguments(new LinkedList<>(List.of(1, 2)), List.of(1, 2)),
        arguments(roomy, new LinkedHashSet<>(List.of(1000, 17, 1))),
        arguments(new TreeMap<>(Map.of("b", 1, "a", 2)), Map.of("a", 2, "b", 1)),
        arguments(EnumSet.of(DayOfWeek.MONDAY), Set.of(DayOfWeek.MONDAY)),
        arguments(new Date(5), new java.sql.Date(5)),
        arguments(Double.NaN, Double.longBitsToDouble(0x7ff8000000000001L)),
        arguments(URI.create("HTTP://Example.ORG/a%2f"), URI.create("http://example.org/a%2F")),
        arguments(URI.create("file:///a"), URI.create("file:/a")),
        arguments(new Pair("a", List.of(1)), new Pair("a", new ArrayList<>(List.of(1)))),
        arguments(new Noted(7, "first"), new Noted(7, "second")),
        arguments(new NotedRecord(7, "first"), new NotedRecord(7, "second")),
        arguments(new Entity(7L, "old name"), new Entity(7L, "new name")),
        arguments(new NotedChild(), new Noted(1, "")),
        arguments(new OddHash(DayOfWeek.MONDAY), new OddHash(DayOfWeek.MONDAY)),
        arguments(hashed, new Lazy("x")),
        arguments(new Price(0.0), new Price(-0.0)),
        arguments(new Eager(new String[] {"a"}), new Eager(new Object[] {"a"})),
        arguments(
            new Eager(new Object[] {DayOfWeek.MONDAY}),
            new Eager(new Enum<?>[] {DayOfWeek.MONDAY})),
        arguments(new Rebuilt("a", DayOfWeek.MONDAY), new Rebuilt("a", DayOfWeek.MONDAY)),
        arguments(
            new Typed(new TreeSet<>(Set.of("a")), new java.sql.Date(3)),
            new Typed(new TreeSet<>(Set.of("a")), new java.sql.Date(3))));
  }

  @ParameterizedTest
  @MethodSource
  void equalKeys(Object one, Object other) {
    assertThat(one.equals(other)).isTrue();
    byte[] bytes = codec.encodeKey(one);
    assertThat(codec.encodeKey(other)).isEqualTo(bytes);
    assertThat(codec.decodeKey(bytes)).isEqualTo(one).hasSameHashCodeAs(one);
  }

  @Test
  void lookalikesDoNotShareBytes() {
    List<Object> keys =
        List.of(
            1,
            1L,
            (short) 1,
            (byte) 1,
            '1',
            "1",
            1.0,
            1f,
            true,
            0.0,
            -0.0,
            new BigDecimal("1.0"),
            new BigDecimal("1.00"),
            "?",
            "\uD800",
            "\uD801",
            "\uD800\uDC00",
            "",
            List.of(),
            Set.of(),
            Map.of(),
            Optional.empty(),
            List.of("a", "b"),
            List.of("b", "a"),
            List.of("ab"),
            List.of(List.of("a"), "b"),
            new Date(0),
            Instant.EPOCH,
            new java.sql.Timestamp(0),
            Locale.US,
            Locale.UK,
            int.class,
            Integer.class,
            new Entity(null, "a"),
            new Entity(null, "b"),
            new Noted(1, ""),
            new NotedRecord(1, ""),
            new Eager(new Object[] {new int[] {1}}),
            new Eager(new Object[] {new long[] {1}}));
    assertThat(keys.stream().map(this::hex)).doesNotHaveDuplicates();
    keys.forEach(key -> assertThat(codec.decodeKey(codec.encodeKey(key))).isEqualTo(key));
  }

  @Test
  void randomKeysShareBytesExactlyWhenTheyAreEqual() {
    Random random = new Random(7);
    Map<Object, String> bytesOfKey = new HashMap<>();
    Map<String, Object> keyOfBytes = new HashMap<>();
    for (int i = 0; i < 20_000; i++) {
      Object key = randomKey(random, 3);
      String bytes = hex(key);
      assertThat(bytesOfKey.computeIfAbsent(key, unused -> bytes)).isEqualTo(bytes);
      assertThat(keyOfBytes.computeIfAbsent(bytes, unused -> key)).isEqualTo(key);
    }
    assertThat(bytesOfKey).hasSizeBetween(2_000, 15_000);
  }

  static Stream<Arguments> refusedKeys() {
    List<Object> cycle = new ArrayList<>();
    cycle.add(cycle);
    Set<String> anyCase = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    anyCase.add("a");
    return Stream.of(
        arguments(new byte[] {1}, "identity"),
        arguments(new Pair("a", new int[] {1}), "identity"),
        arguments(new Object(), "java.lang.Object has no form"),
        arguments(new NoEquals(), "has no equals method"),
        arguments(new AnyCase("a"), "java.lang.String.equalsIgnoreCase"),
        arguments(List.of(new Rounded(15)), "computes with its fields"),
        arguments(new Edge(1, 2), "lets from and to change places"),
        arguments(anyCase, "comparator"),
        arguments(Optional.of(cycle), "cycle"),
        arguments("x".repeat(Codec.MAX_KEY_BYTES), "larger than the limit"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource
  void refusedKeys(Object key, String reason) {
    assertThatThrownBy(() -> codec.encodeKey(key))
        .isExactlyInstanceOf(UnsupportedKeyException.class)
        .hasMessageContainingAll("'orders'", key.getClass().getTypeName(), reason);
  }

  @Test
  void allowListAppliesToKeys() {
    Codec strict = new Codec("orders", getClass().getClassLoader(), List.of("com.shop.**"));
    Object key = new Pair("a", 1);
    assertThatThrownBy(() -> strict.encodeKey(key)).hasMessageContaining("allowed-classes");
    assertThatThrownBy(() -> strict.decodeKey(codec.encodeKey(key)))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContainingAll("allowed-classes", Pair.class.getName());
  }

  @Test
  void everyTruncationIsUnreadable() {
    byte[] bytes = codec.encodeKey(new Pair("a", Map.of(1, new Eager(new Object[] {"b"}))));
    for (int length = 0; length < bytes.length; length++) {
      byte[] part = Arrays.copyOf(bytes, length);
      assertThatThrownBy(() -> codec.decodeKey(part)).isInstanceOf(UnreadableException.class);
    }
  }

  private String hex(Object key) {
    return HexFormat.of().formatHex(codec.encodeKey(key));
  }

  private static Object randomKey(Random random, int depth) {
    List<Object> members = new ArrayList<>();
    int kind = random.nextInt(depth == 0 ? 5 : 11);
    for (int left = kind < 5 ? 0 : random.nextInt(3); left > 0; left--) {
      members.add(randomKey(random, depth - 1));
    }
    return switch (kind) {
      case 0 -> random.nextInt(2);
      case 1 -> String.valueOf(random.nextInt(2));
      case 2 -> DayOfWeek.of(1 + random.nextInt(2));
      case 3 -> new Noted(random.nextInt(2), "note " + random.nextInt());
      case 4 -> new Entity(random.nextBoolean() ? null : 1L, "name " + random.nextInt(2));
      case 5 -> random.nextBoolean() ? members : List.copyOf(members);
      case 6 -> random.nextBoolean() ? new LinkedHashSet<>(members) : Set.copyOf(members);
      case 7 -> new Eager(members.toArray());
      case 8 -> new Rebuilt(members.toArray());
      case 9 -> Map.of(randomKey(random, 0), members);
      default -> new Pair("p", members);
    };
  }
}
