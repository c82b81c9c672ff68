package dev.larder.disk;

import static dev.larder.disk.Disk.START;
import static dev.larder.disk.Disk.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens files of each format. A fixture is never written again. */
class FixtureTest {
  private static final long BOUND = 256 << 10;
  private static final int KEYS = 100;
  private static final String LAST_OF_FORMAT_ONE = "log-0000000000080000.mv";

  @TempDir Path root;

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

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void opensWithItsValuesExpiryAndOrder(int format) throws IOException {
    unpack(format);
    assertWhole();
  }

  @Test
  void formatOneIsConvertedOnceAndMarked() throws IOException {
    Path directory = unpack(1);
    new Disk(root, "images", BOUND, START).close();
    assertThat(directory.toFile().list()).noneMatch(name -> name.endsWith(".mv"));
    assertThat(Files.readAllBytes(directory.resolve("index"))[8]).isEqualTo((byte) 2);
    assertWhole();
  }

  @Test
  void conversionThatWasCutShortIsFinished() throws IOException {
    Path directory = unpack(1);
    byte[] last = Files.readAllBytes(directory.resolve(LAST_OF_FORMAT_ONE));
    byte[] middle = Files.readAllBytes(directory.resolve("log-0000000000060000.mv"));
    FormatOne.upgrade(directory);
    // One was converted but not yet deleted, and one was under way.
    Files.write(directory.resolve("log-0000000000060000.mv"), middle);
    Files.write(directory.resolve(LAST_OF_FORMAT_ONE), last);
    Files.delete(directory.resolve("log-0000000000080000.seg"));
    Files.write(directory.resolve(FormatOne.SCRATCH), new byte[500_000]);
    assertWhole();
  }

  @Test
  void formatOneIsConvertedWithTheInterruptFlagSet() throws IOException {
    unpack(1);
    Thread.currentThread().interrupt();
    try {
      assertWhole();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void damagedFileOfFormatOneGivesMissesButNoWrongValue() throws IOException {
    Random random = new Random(5);
    int found = 0;
    for (int trial = 0; trial < 20; trial++) {
      Path file = unpack(1).resolve(LAST_OF_FORMAT_ONE);
      byte[] bytes = Files.readAllBytes(file);
      for (int flips = 0; flips < 50 * trial; flips++) {
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      }
      Files.write(
          file, trial % 2 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      try (Warnings unused = new Warnings();
          Disk disk = new Disk(root, "images", BOUND, START)) {
        for (int i = 2; i < KEYS; i++) {
          byte[] value = disk.get("k" + i);
          assertThat(value).isIn(null, value(i, 2));
          found += value == null ? 0 : 1;
        }
        disk.backend.destroy();
      }
    }
    assertThat(found).isBetween(20, 20 * (KEYS - 3));
  }

  @Test
  void unknownMvStoreFormatIsLeftUntouched() throws IOException {
    Path directory = unpack(1);
    Path file = directory.resolve(LAST_OF_FORMAT_ONE);
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replace("format:3", "format:9"), ISO_8859_1);
    byte[] index = Files.readAllBytes(directory.resolve("index"));
    assertThatThrownBy(() -> new Disk(root, BOUND))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'images'", file.toString(), "MVStore", "untouched");
    assertThat(directory.resolve("index")).hasBinaryContent(index);
    assertThat(directory.toFile().list()).noneMatch(name -> name.endsWith(".seg"));
  }

  private Path unpack(int format) throws IOException {
    try (InputStream in = getClass().getResourceAsStream("format-" + format + ".zip");
        ZipInputStream zip = new ZipInputStream(in)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = root.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.write(file, zip.readAllBytes());
      }
    }
    return root.resolve(CacheDirectory.nameFor("images"));
  }

  private void assertWhole() {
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
