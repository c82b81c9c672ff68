package dev.larder.disk;

import static dev.larder.disk.Disk.START;
import static dev.larder.disk.Disk.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens files that the first release wrote. The fixture is never written again. */
class FixtureTest {
  private static final long BOUND = 256 << 10;
  private static final int KEYS = 100;

  /** Shows how the fixture's files were made, and makes one for a later format. */
  public static void main(String[] arguments) {
    try (Disk disk = new Disk(Path.of(arguments[0]), BOUND)) {
      for (int version = 0; version < 3; version++) {
        for (int i = 0; i < KEYS; i++) {
          disk.put("k" + i, value(i, version));
        }
      }
      disk.remove("k1");
      disk.put("mortal", bytes("soon gone"), 60_000);
      disk.backend.used(bytes("k0"));
    }
  }

  @Test
  void formatOneOpensWithItsValuesExpiryAndOrder(@TempDir Path root) throws IOException {
    try (InputStream in = getClass().getResourceAsStream("format-1.zip");
        ZipInputStream zip = new ZipInputStream(in)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = root.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
    try (Warnings warnings = new Warnings();
        Disk disk = new Disk(root, "images", BOUND, START + 1_000)) {
      assertThat(disk.keys()).hasSize(KEYS).doesNotContain("k1");
      disk.put("large", new byte[62_000]);
      assertThat(disk.events).containsExactly("evicted k2");
      assertThat(disk.backend.read(bytes("mortal")).lifetime()).isEqualTo(59_000);
      for (int i = 3; i < KEYS; i++) {
        assertThat(disk.get("k" + i)).isEqualTo(value(i, 2));
      }
      assertThat(warnings.messages).isEmpty();
    }
  }

  private static byte[] value(int key, int version) {
    return bytes("%03d:%d".formatted(key, version).repeat(402));
  }
}
