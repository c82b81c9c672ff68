package dev.larder.tier.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.codec.SampleKeys.Pair;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValueCodecTest {
  private final ClassLoader loader = getClass().getClassLoader();
  private final Codec codec = new Codec("orders", loader, null);
  @TempDir Path directory;

  record Constant(String text) implements InvocationHandler, Serializable {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
      return text;
    }
  }

  @Test
  void sharedPartsAndCyclesSurvive() {
    List<Object> list = new ArrayList<>();
    list.add(list);
    list.add(new Pair[] {new Pair("a", 1)});
    List<?> copy = (List<?>) codec.decodeValue(codec.encodeValue(list));
    assertThat(copy.get(0) == copy).isTrue();
    assertThat((Pair[]) copy.get(1)).containsExactly(new Pair("a", 1));
  }

  @Test
  void proxiesSurvive() {
    Object proxy =
        Proxy.newProxyInstance(loader, new Class<?>[] {Supplier.class}, new Constant("a"));
    Supplier<?> copy = (Supplier<?>) codec.decodeValue(codec.encodeValue(proxy));
    assertThat(copy.get()).isEqualTo("a");
  }

  @Test
  void everyDepthEitherReadsBackOrIsRefusedWhenWritten() {
    int refused = 0;
    for (int depth = 290; depth < 345; depth++) {
      Object value = nest(depth);
      try {
        assertThat(codec.decodeValue(codec.encodeValue(value)).equals(value)).isTrue();
      } catch (CacheException e) {
        assertThat(e).isExactlyInstanceOf(CacheException.class);
        assertThat(depth).isGreaterThanOrEqualTo(ValueOutputStream.MAX_DEPTH);
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(10);
  }

  @Test
  void veryDeepValueIsRefusedByTheLimitAndWideOneIsNot() {
    assertThatThrownBy(() -> codec.encodeValue(nest(100_000)))
        .hasMessageContainingAll("'orders'", "limit of 300");
    List<Pair> wide = IntStream.range(0, 20_000).mapToObj(i -> new Pair("a", i)).toList();
    assertThat(codec.decodeValue(codec.encodeValue(wide))).isEqualTo(wide);
  }

  @Test
  void unserializablePartIsNamed() {
    assertThatThrownBy(() -> codec.encodeValue(new Pair("a", new Object())))
        .hasMessageContainingAll("'orders'", "Pair", "java.lang.Object is not Serializable");
  }

  @Test
  void storedDataThatIsTooDeepIsUnreadable() throws IOException {
    Object value = "core";
    for (int i = 0; i < 450; i++) {
      value = new Object[] {value};
    }
    Output out = new Output(Codec.MAX_VALUE_BYTES);
    out.write(new byte[] {1, Tag.SERIALIZED});
    try (ObjectOutputStream unchecked =
        new ObjectOutputStream(out) {
          @Override
          protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
            writeBoolean(true);
            super.writeClassDescriptor(descriptor);
          }
        }) {
      unchecked.writeObject(value);
    }
    assertUnreadable(codec, out.toByteArray(), "nested deeper than the limit");
  }

  @Test
  void valueOverTheSizeLimitIsNeitherWrittenNorRead() {
    byte[] huge = new byte[Codec.MAX_VALUE_BYTES + 1];
    assertThatThrownBy(() -> codec.encodeValue(huge))
        .hasMessageContainingAll("'orders'", "larger than the limit");
    assertUnreadable(codec, huge, "larger than the limit");
  }

  @Test
  void damagedArrayLengthAllocatesNothing() {
    byte[] bytes = codec.encodeValue(new long[0]);
    ByteBuffer.wrap(bytes).putInt(bytes.length - 4, Integer.MAX_VALUE - 8);
    assertUnreadable(codec, bytes, "arrays are longer than the limit");
  }

  @Test
  void laterFormatIsUnreadable() {
    assertUnreadable(codec, new byte[] {2, 1, 0}, "format version 2");
  }

  @Test
  void allowListAppliesWhenWritingAndWhenReading() {
    Object value = List.of(new Pair("a", 1));
    Codec strict = new Codec("orders", loader, List.of("com.shop.**"));
    assertThatThrownBy(() -> strict.encodeValue(value))
        .hasMessageContainingAll("allowed-classes", Pair.class.getName());
    assertUnreadable(strict, codec.encodeValue(value), "allowed-classes");

    Codec listed = new Codec("orders", loader, List.of("dev.larder.jcache.codec.*"));
    assertThat(listed.decodeValue(listed.encodeValue(value))).isEqualTo(value);
  }

  @Test
  void emptyAllowListStillAllowsTheJdksData() {
    Codec strict = new Codec("orders", loader, List.of());
    Object value =
        List.of(
            new ConcurrentHashMap<>(Map.of("a", Set.of(1L))),
            new HashMap<>(Map.of(java.time.DayOfWeek.MONDAY, java.time.Instant.EPOCH)),
            Collections.nCopies(3, new java.sql.Timestamp(1)),
            new GregorianCalendar(2020, 1, 1));
    assertThat(strict.decodeValue(strict.encodeValue(value))).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "maxdepth=1", "a;b", "com.*.Order"})
  void malformedPatternIsNamed(String pattern) {
    assertThatThrownBy(() -> new Codec("orders", loader, List.of(pattern)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("'orders'", "'" + pattern + "'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "public record Item(int net) implements S { public Item() { this(1); } }"
            + "| public record Item(int gross) implements S {}",
        "public class Item implements S { V int a; } | public class Item implements S { V int a, b; }",
        "public class Item implements S { V int a; }"
            + "| public class Item extends Base { V int a; } class Base implements S { int b; }"
      })
  void changedClassIsUnreadableEvenWithTheSameSerialVersion(String before, String after)
      throws Exception {
    try (URLClassLoader first = compile("first", before);
        URLClassLoader same = compile("same", before);
        URLClassLoader second = compile("second", after)) {
      Object item = first.loadClass("Item").getConstructor().newInstance();
      byte[] bytes = new Codec("orders", first, null).encodeValue(item);

      assertThat(new Codec("orders", same, null).decodeValue(bytes).getClass().getClassLoader())
          .isSameAs(same);
      assertUnreadable(new Codec("orders", second, null), bytes, "class Item has changed");
      assertUnreadable(codec, bytes, "does not have class Item");
    }
  }

  private URLClassLoader compile(String name, String source) throws IOException {
    Path file = Files.createDirectory(directory.resolve(name)).resolve("Item.java");
    Files.writeString(
        file,
        source
            .replace(" S ", " java.io.Serializable ")
            .replace(" V ", " static final long serialVersionUID = 1; "));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", file.toString()))
        .isZero();
    return new URLClassLoader(new URL[] {file.getParent().toUri().toURL()}, loader);
  }

  private static void assertUnreadable(Codec reader, byte[] bytes, String reason) {
    assertThatThrownBy(() -> reader.decodeValue(bytes))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContainingAll("'orders'", reason);
  }

  private static Object nest(int depth) {
    Object value = "core";
    for (int i = 0; i < depth; i++) {
      value = new HashMap<>(Map.of("next", value));
    }
    return value;
  }
}
