package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static dev.larder.disk.Disk.START;
import static dev.larder.disk.Disk.bytes;
import static dev.larder.disk.Disk.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.spi.Backend;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class DirectoryTest {
  @TempDir Path root;

  public static void main(String[] arguments) {
    try (Disk disk = new Disk(Path.of(arguments[0]), MIB)) {
      System.out.println(disk.keys());
    } catch (CacheException e) {
      System.out.println(e.getMessage());
    }
  }

  @Test
  @Timeout(120)
  void directoryInUseIsRefusedHereAndInAnotherProcess() throws Exception {
    try (Disk disk = new Disk(root, MIB)) {
      disk.put("a", bytes("1"));
      assertThatThrownBy(() -> new Disk(root.resolve("."), MIB))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("'images'", "in use by another cache manager");
      // The refused attempt has not cost this process its lock.
      assertThat(tryInAnotherProcess()).contains("'images'", root.toString(), "another process");
      assertThat(disk.get("a")).isEqualTo(bytes("1"));
    }
    assertThat(tryInAnotherProcess()).isEqualTo("[a]");
  }

  @Test
  @Timeout(120)
  void refusedClassLoaderThatIsCollectedLeavesTheLock() throws Exception {
    try (Disk disk = new Disk(root, MIB)) {
      disk.put("a", bytes("1"));
      WeakReference<ClassLoader> loader = refuseInAnotherLoader();
      while (loader.get() != null) {
        System.gc();
      }
      assertThat(tryInAnotherProcess()).contains("another process");
    }
  }

  @Test
  void checkTellsADirectoryInUseAndChangesNoEntry() {
    try (Disk disk = new Disk(root, MIB)) {
      disk.put("a", value(1, 100_000));
      assertThatThrownBy(() -> new DiskBackendFactory().check("images", root.toString()))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("'images'", root.toString(), "in use");
    }
    new DiskBackendFactory().check("images", root.toString());
    try (Disk disk = new Disk(root, MIB)) {
      assertThat(disk.get("a")).isEqualTo(value(1, 100_000));
    }
  }

  @Test
  void cachesWithAnyNamesShareAPath() {
    Path shared = root.resolve("a path: 100% #1\\~");
    List<String> names =
        List.of(
            "",
            ".",
            "..",
            "../outside",
            "/etc",
            "a/b",
            "a\\b",
            "a_b",
            "A_B",
            "con",
            "a\0b",
            "a\nb",
            "\uD800",
            "\uD801",
            "x".repeat(999) + 1,
            "x".repeat(999) + 2);
    List<Disk> disks = new ArrayList<>();
    for (String name : names) {
      disks.add(new Disk(shared, name, MIB, START));
      disks.get(disks.size() - 1).put("key", value(disks.size(), 40_000));
    }
    disks.get(0).backend.clear();
    disks.get(1).backend.destroy();
    for (int i = 2; i < names.size(); i++) {
      assertThat(disks.get(i).get("key")).isEqualTo(value(i + 1, 40_000));
    }
    disks.forEach(Disk::close);
    assertThat(root.toFile().list()).hasSize(1);
    assertThat(shared.toFile().list())
        .hasSameSizeAs(names)
        .allMatch(name -> name.matches("[a-z0-9_]{1,65}"));
  }

  @Test
  void destroyLeavesNoData() throws IOException {
    Disk disk = new Disk(root, MIB);
    disk.put("a", value(1, 100_000));
    disk.backend.destroy();
    disk.close();
    assertThat(disk.sizeOfFiles()).isZero();
    assertThatIllegalStateException()
        .isThrownBy(() -> disk.get("a"))
        .withMessageContaining("'images'");
    try (Disk again = new Disk(root, MIB)) {
      assertThat(again.keys()).isEmpty();
    }
  }

  @Test
  void pathThatIsAFileIsNamed() throws IOException {
    Path file = Files.writeString(root.resolve("notes.txt"), "mine");
    assertThatThrownBy(() -> new Disk(file, MIB))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'images'", "disk.path", file.toString());
    assertThat(file).hasContent("mine");
  }

  private WeakReference<ClassLoader> refuseInAnotherLoader() throws Exception {
    URL[] path =
        Stream.of(DiskBackend.class, Backend.class, CacheException.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Method lock =
          loader
              .loadClass(CacheDirectory.class.getName())
              .getDeclaredMethod("lock", Path.class, String.class);
      lock.setAccessible(true);
      assertThatThrownBy(() -> lock.invoke(null, root, "images"))
          .cause()
          .hasMessageContaining("in use by another cache manager");
      return new WeakReference<>(loader);
    }
  }

  private String tryInAnotherProcess() throws Exception {
    Process child = Fork.start(DirectoryTest.class, root);
    String line = child.inputReader().readLine();
    assertThat(child.waitFor()).isZero();
    return line;
  }
}
