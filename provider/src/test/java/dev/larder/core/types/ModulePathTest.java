package dev.larder.core.types;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import dev.larder.core.size.Sizer;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import javax.cache.Cache;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModulePathTest {
  private static final String MAIN =
"""
      package shop;

      import dev.larder.core.size.Sizer;
      import dev.larder.copy.Copier;
      import java.util.ArrayList;
import java.util.Date;
import java.util.List;

      public class Main {
        public static void main(String[] arguments) {
          Copier copier = Copier.byValue("orders", Main.class.getClassLoader());
          for (Object[] values : List.of(shop.opened.Model.values(), shop.closed.Model.values())) {
            for (Object value : values) {
              Object stored = copier.store(value);
              Object copy = copier.load(stored);
              boolean isCopy = copy != value && copy.getClass() == value.getClass();
              long kilobytes = new Sizer().sizeOf(value) / 10_000 * 10;
              System.out.println(stored.getClass().getSimpleName() + " " + isCopy + " " + kilobytes);
            }
          }
        }
      }
      """;

  private static final String MODEL =
"""
      import java.io.Serializable;
      import java.util.ArrayList;
import java.util.Date;
import java.util.List;

      public class Model {
        static class Bean implements Serializable {
          private final byte[] data = new byte[100_000];
        }

        record Pair(Date when, byte[] data) implements Serializable {}

        static class Page extends ArrayList<Object> {}

        public static Object[] values() {
          Page page = new Page();
          page.add(new Bean());
          return new Object[] {new Bean(), new Pair(new Date(), new byte[100_000]), page};
        }
      }
      """;

  // Larder's internals are exported only because the program calls them directly.
  private static final List<String> EXPORTS =
      List.of(
          "--add-exports=dev.larder/dev.larder.core.size=shop",
          "--add-exports=dev.larder/dev.larder.copy=shop");

  @TempDir static Path directory;
  private static String modulePath;

  @BeforeAll
  static void compile() throws Exception {
    List<String> entries = new ArrayList<>();
    for (Class<?> type : List.of(Sizer.class, Cache.class, Config.class)) {
      entries.add(ForkedJvm.locationOf(type).toString());
    }
    Path classes = Files.createDirectory(directory.resolve("classes"));
    List<String> arguments = new ArrayList<>(EXPORTS);
    arguments.addAll(
        List.of(
            "-p",
            String.join(File.pathSeparator, entries),
            "-d",
            classes.toString(),
            write("module-info.java", "module shop { requires dev.larder; opens shop.opened; }"),
            write("Main.java", MAIN),
            write("opened/Model.java", "package shop.opened;" + MODEL),
            write("closed/Model.java", "package shop.closed;" + MODEL)));
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(System.out, System.err, arguments.toArray(String[]::new))).isZero();
    entries.add(classes.toString());
    modulePath = String.join(File.pathSeparator, entries);
  }

  private static String write(String name, String source) throws Exception {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, source).toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"current", "25"})
  void closedPackagesFallBackAndTheJvmPrintsNoWarning(String jdk) throws Exception {
    List<String> arguments = new ArrayList<>(EXPORTS);
    // Leaves out java.sql and jdk.management, as a small runtime image would.
    arguments.addAll(List.of("--limit-modules=shop", "-p", modulePath, "-m", "shop/shop.Main"));
    assertThat(ForkedJvm.run(jdk, arguments).lines())
        .containsExactly(
            "Bean true 100",
            "Pair true 100",
            "Serialized true 100",
            "Serialized true 100",
            "Serialized true 100",
            "Serialized true 100");
  }
}
