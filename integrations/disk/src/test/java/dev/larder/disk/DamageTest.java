package dev.larder.disk;

import static dev.larder.disk.Disk.value;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import javax.cache.CacheException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
  private static final long BOUND = 256 << 10;
  private static final String FULL_SEGMENT = "log-0000000000040000.seg";
  private static final String LAST_SEGMENT = "log-0000000000060000.seg";
  private static final int KEYS = 100;
  private static final int TRIALS = Integer.getInteger("damage.trials", 20);

  private final Map<String, byte[]> contents = new HashMap<>();
  private final Map<String, byte[]> files = new HashMap<>();
  private final Warnings warnings = new Warnings();
  @TempDir Path root;
  private Path directory;

  /** Leaves replaced and removed values in the files, for damage to bring back if it can. */
  @BeforeEach
  void fill() throws IOException {
    Random random = new Random(4);
    try (Disk disk = new Disk(root, BOUND)) {
      directory = disk.directory;
      for (int i = 0; i < 600; i++) {
        String key = "k" + random.nextInt(KEYS);
        contents.put(key, i % 7 == 0 ? null : value(i, 1_000));
        if (contents.get(key) == null) {
          disk.remove(key);
        } else {
          disk.put(key, contents.get(key));
        }
      }
    }
    for (String name : directory.toFile().list()) {
      files.put(name, Files.readAllBytes(directory.resolve(name)));
    }
  }

  @AfterEach
  void stopListening() {
    warnings.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"index", "tail", FULL_SEGMENT, LAST_SEGMENT})
  void damageGivesMissesAndAWarningButNoWrongValue(String name) throws IOException {
    int trialsWithLoss = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      restore();
      Files.write(directory.resolve(name), damage(files.get(name), trial));
      if (name.equals("index")) {
        keepVersion();
      }
      trialsWithLoss += countMissesAndGoOn("trial " + trial) > 0 ? 1 : 0;
    }
    assertThat(trialsWithLoss).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"index", "tail", FULL_SEGMENT, LAST_SEGMENT})
  void missingFileGivesMisses(String name) throws IOException {
    Files.delete(directory.resolve(name));
    assertThat(countMissesAndGoOn(name)).isPositive();
  }

  @Test
  void oneDamagedValueCostsOneEntry() throws IOException {
    byte[] data = files.get(LAST_SEGMENT).clone();
    String text = new String(data, ISO_8859_1);
    int at =
        contents.values().stream()
            .filter(value -> value != null)
            .map(value -> new String(value, ISO_8859_1))
            .filter(value -> text.contains(value) && text.indexOf(value) == text.lastIndexOf(value))
            .mapToInt(text::indexOf)
            .max()
            .orElseThrow();
    data[at + 500] ^= 1;
    Files.write(directory.resolve(LAST_SEGMENT), data);
    assertThat(countMissesAndGoOn("one bit")).isEqualTo(1);
  }

  @Test
  void wipedSlotsAreReported() throws IOException {
    byte[] index = files.get("index");
    Arrays.fill(index, Header.BYTES, index.length, (byte) 0);
    restore();
    assertThat(countMissesAndGoOn("wiped")).isPositive();
  }

  @Test
  void levelLeftOpenWhenTheMachineStoppedIsEmptied() throws IOException {
    index().putLong(Header.USER_AT, ~Header.THIS_BOOT | 1);
    restore();
    try (Disk disk = new Disk(root, BOUND)) {
      assertThat(disk.keys()).isEmpty();
    }
    assertThat(warnings.messages).singleElement().asString().contains("may have restarted");
  }

  @Test
  void laterFormatIsLeftUntouched() throws IOException {
    index().putInt(8, 3);
    assertRefusedAndUntouched("format version 3");
  }

  private void assertRefusedAndUntouched(String reason) throws IOException {
    restore();
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThatThrownBy(() -> new Disk(root, 2 * BOUND))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("'images'", directory.toString(), reason, "untouched");
    }
    files.forEach((name, bytes) -> assertThat(directory.resolve(name)).hasBinaryContent(bytes));
  }

  /** Checks each key, and that the level then works as ever, through a whole turn of its log. */
  private int countMissesAndGoOn(String trial) {
    warnings.messages.clear();
    int misses = 0;
    Disk disk = new Disk(root, BOUND);
    try {
      for (Map.Entry<String, byte[]> entry : contents.entrySet()) {
        byte[] found = disk.get(entry.getKey());
        if (found == null && entry.getValue() != null) {
          misses++;
        } else {
          assertThat(found).as(trial).isEqualTo(entry.getValue());
        }
      }
      if (misses > 0) {
        assertThat(warnings.messages)
            .as(trial)
            .anyMatch(text -> text.matches("(?s).*'images'.*damaged.*"));
      }
      for (int i = 0; i < 60; i++) {
        disk.put("new", value(i, 10_000));
        assertThat(disk.get("new")).as(trial).isEqualTo(value(i, 10_000));
      }
    } finally {
      disk.backend.destroy();
    }
    return misses;
  }

  private static byte[] damage(byte[] original, int trial) {
    Random random = new Random(31L * trial + original.length);
    byte[] bytes = original.clone();
    int from = random.nextInt(bytes.length);
    int to = Math.min(bytes.length, from + 8_192);
    switch (trial % 5) {
      case 0 -> bytes = Arrays.copyOf(bytes, from);
      case 1 -> Arrays.fill(bytes, from, to, (byte) 0);
      case 2 -> System.arraycopy(value(trial, to - from), 0, bytes, from, to - from);
      case 3 -> System.arraycopy(original, from, bytes, random.nextInt(from + 1), to - from);
      default -> {
        for (int flips = 1 + bytes.length / 1_000; flips > 0; flips--) {
          bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        }
      }
    }
    return bytes;
  }

  /** Damage to the version alone looks like a later format, which has its own test. */
  private void keepVersion() throws IOException {
    byte[] bytes = Files.readAllBytes(directory.resolve("index"));
    if (bytes.length >= 12) {
      System.arraycopy(files.get("index"), 8, bytes, 8, 4);
    }
    Files.write(directory.resolve("index"), bytes);
  }

  private ByteBuffer index() {
    return ByteBuffer.wrap(files.get("index")).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void restore() throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Files.write(directory.resolve(file.getKey()), file.getValue());
    }
  }
}
