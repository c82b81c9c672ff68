package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static dev.larder.disk.Disk.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A limit on the size of files makes real writes fail part way, and needs no privilege. */
@EnabledOnOs(OS.LINUX)
class FullDiskTest {
  private static final int SIZE = 10_000;
  private static final int STORED = 100;
  @TempDir Path root;

  public static void main(String[] arguments) {
    try (Disk disk = new Disk(Path.of(arguments[0]), 64 * MIB)) {
      for (int attempt = 0; attempt < 3; attempt++) {
        assertThatThrownBy(() -> disk.put("k0", new byte[1_000_000]))
            .isInstanceOf(CacheException.class)
            .hasMessageContainingAll("'images'", "cannot write to disk", "File too large");
      }
      disk.remove("k1");
      assertKept(disk);
    }
  }

  @Test
  @Timeout(120)
  void writesFailClearlyAndWhatWasStoredStays() throws Exception {
    try (Disk disk = new Disk(root, 64 * MIB)) {
      for (int i = 0; i < STORED; i++) {
        disk.put("k" + i, value(i, SIZE));
      }
    }
    // Less than one commit takes, whether the shell counts in 512 bytes or in 1024.
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "ulimit -f 200; LC_ALL=C exec \"$@\"", "sh"));
    command.addAll(Fork.command(System.getProperty("java.home"), FullDiskTest.class, root));
    Process child = Fork.start(command);
    assertThat(child.inputReader().lines()).isEmpty();
    assertThat(child.waitFor()).isZero();

    try (Disk disk = new Disk(root, 64 * MIB)) {
      disk.put("large", value(0, 1_000_000));
      assertThat(disk.get("large")).isEqualTo(value(0, 1_000_000));
      assertKept(disk);
    }
  }

  private static void assertKept(Disk disk) {
    assertThat(disk.get("k0")).as("the key of a failed write").isNull();
    assertThat(disk.get("k1")).as("a removed key").isNull();
    for (int i = 2; i < STORED; i++) {
      assertThat(disk.get("k" + i)).isEqualTo(value(i, SIZE));
    }
  }
}
