package dev.larder.tier.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs many ways of writing {@code equals} over a grid of instances, with the class file and
 * without. Whatever the codec accepts, it must treat exactly as {@code equals} does.
 */
class EqualsStylesTest {
  private static final List<String> TEXTS = List.of("", "a", "A", "a ", "Aa", "BB", "1", "01");
  private static final List<Integer> NUMBERS = List.of(0, 1, -1, 9, 10, 15);
  private static final List<List<Integer>> LISTS =
      List.of(List.of(), List.of(1), List.of(1, 1), List.of(1, 2), List.of(2, 1));

  /** Each compares the fields {@code s}, {@code n} and {@code l} with those of {@code k}. */
  private static final List<String> EXACT =
      List.of(
          "s.equals(k.s) && n == k.n && l.equals(k.l)",
          "n == k.n",
          "n != 0 ? n == k.n : k.n == 0 && s.equals(k.s)",
          "Arrays.asList(s, n, l).equals(Arrays.asList(k.s, k.n, k.l))",
          "Arrays.equals(new Object[] {s, n}, new Object[] {k.s, k.n})",
          "s.compareTo(k.s) == 0 && Integer.compare(n, k.n) == 0",
          "s.equals(k.s) & l.equals(k.l)",
          "s.hashCode() == k.s.hashCode() && s.equals(k.s)",
          "Helper.same(s, k.s)",
          "Helper.sameElements(l, k.l)");

  private static final List<String> LOSSY =
      List.of(
          "s.equalsIgnoreCase(k.s)",
          "s.trim().equals(k.s.trim())",
          "s.hashCode() == k.s.hashCode()",
          "Helper.sameLetters(s, k.s)",
          "n / 10 == k.n / 10",
          "(n & 7) == (k.n & 7)",
          "Math.abs(n) == Math.abs(k.n)",
          "(n > 5) == (k.n > 5)",
          "new HashSet<>(l).equals(new HashSet<>(k.l))",
          "l.size() == k.l.size() && l.containsAll(k.l) && k.l.containsAll(l)",
          "l.size() == k.l.size()",
          "l.isEmpty() == k.l.isEmpty()");

  private static final String HELPER =
      """
      class Helper {
        static boolean same(Object a, Object b) { return a == null ? b == null : a.equals(b); }
        static boolean sameLetters(String a, String b) { return a.toLowerCase().equals(b.toLowerCase()); }
        static boolean sameElements(java.util.List<?> a, java.util.List<?> b) {
          for (int i = 0; i < a.size() && i < b.size(); i++) if (!a.get(i).equals(b.get(i))) return false;
          return a.size() == b.size();
        }
      }
      """;

  private static final String KEY =
      """
      import java.util.*;
      public class %1$s {
        String s; int n; List<Integer> l;
        public %1$s(String s, int n, List<Integer> l) { this.s = s; this.n = n; this.l = l; }
        public boolean equals(Object o) { return o instanceof %1$s k && (%2$s); }
        public int hashCode() { return 1; }
        public String toString() { return "'" + s + "' " + n + " " + l; }
      }
      """;

  @TempDir static Path classes;

  @BeforeAll
  static void compile() throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none"));
    arguments.add(Files.writeString(classes.resolve("Helper.java"), HELPER).toString());
    for (String style : Stream.concat(EXACT.stream(), LOSSY.stream()).toList()) {
      Path source = classes.resolve(className(style) + ".java");
      arguments.add(Files.writeString(source, KEY.formatted(className(style), style)).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
  }

  static Stream<Arguments> styles() {
    return Stream.concat(EXACT.stream(), LOSSY.stream())
        .flatMap(style -> Stream.of(Arguments.of(style, true), Arguments.of(style, false)));
  }

  @ParameterizedTest(name = "{0}, class file: {1}")
  @MethodSource("styles")
  void equalKeysShareTheirBytesOrAreAllRefused(String style, boolean withClassFile)
      throws Exception {
    try (URLClassLoader loader = loader(withClassFile)) {
      Codec codec = new Codec("c", loader, null);
      Map<Object, String> bytesOfKey = new HashMap<>();
      Map<String, Object> keyOfBytes = new HashMap<>();
      for (Object key : grid(loader.loadClass(className(style)))) {
        String bytes;
        try {
          bytes = HexFormat.of().formatHex(codec.encodeKey(key));
          assertThat(keyOfBytes.computeIfAbsent(bytes, unused -> key)).isEqualTo(key);
        } catch (UnsupportedKeyException e) {
          assertThat(LOSSY).as(e.getMessage()).contains(style);
          bytes = "refused";
        }
        assertThat(bytesOfKey.put(key, bytes)).as("%s", key).isIn(null, bytes);
      }
    }
  }

  private static List<Object> grid(Class<?> type) throws ReflectiveOperationException {
    List<Object> keys = new ArrayList<>();
    for (String text : TEXTS) {
      for (int number : NUMBERS) {
        for (List<Integer> list : LISTS) {
          keys.add(type.getConstructors()[0].newInstance(text, number, list));
        }
      }
    }
    return keys;
  }

  private static URLClassLoader loader(boolean withClassFile) throws IOException {
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}) {
      @Override
      public URL findResource(String name) {
        return withClassFile ? super.findResource(name) : null;
      }
    };
  }

  private static String className(String style) {
    return "Key" + Integer.toUnsignedString(style.hashCode());
  }
}
