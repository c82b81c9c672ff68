package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static dev.larder.disk.Disk.bytes;
import static dev.larder.disk.Disk.value;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.spi.Change;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LruTest {
  @TempDir Path root;

  @Test
  void behavesLikeAnAccessOrderedMapAcrossRestarts() {
    long bound = 256 << 10;
    Map<String, byte[]> model = new LinkedHashMap<>(16, 0.75f, true);
    Random random = new Random(1);
    for (int run = 0; run < 4; run++) {
      try (Disk disk = new Disk(root, bound)) {
        assertThat(disk.keys()).containsExactlyInAnyOrderElementsOf(model.keySet());
        List<String> evicted = new ArrayList<>();
        for (int step = 0; step < 3_000; step++) {
          String key = "k".repeat(random.nextInt(3) * 70) + random.nextInt(150);
          int choice = random.nextInt(2000);
          if (choice == 0) {
            disk.backend.clear();
            model.clear();
          } else if (choice < 900) {
            byte[] value = value(step, random.nextInt(random.nextInt(50) == 0 ? 90_000 : 1_500));
            disk.put(key, value);
            model.put(key, value);
            trim(model, bound, evicted);
          } else if (choice < 1000) {
            disk.remove(key);
            model.remove(key);
          } else if (choice < 1200) {
            disk.backend.used(bytes(key));
            model.computeIfPresent(key, (unused, same) -> same);
          } else {
            assertThat(disk.get(key)).isEqualTo(model.get(key));
          }
        }
        assertThat(List.copyOf(disk.events)).isNotEmpty().isEqualTo(evicted);
      }
    }
  }

  /** Half of the keys stay hot and unchanged, so that old records have to be moved. */
  @ParameterizedTest(name = "{0} MiB with values up to {1} bytes")
  @CsvSource({"1, 400", "1, 4000", "1, 1000000", "2, 400", "8, 450", "8, 3000000", "16, 20000"})
  void filesStayWithinTwiceTheBound(int mebibytes, int largest) throws IOException {
    long bound = mebibytes * MIB;
    Random random = new Random(2);
    try (Disk disk = new Disk(root, bound)) {
      // Tiny entries first: the index never gives back the room that they take.
      for (int i = 0; i < bound / Geometry.MIN_ENTRY_BYTES; i++) {
        disk.put("tiny" + i, new byte[1]);
      }
      int keys = (int) Math.max(4, 2 * bound / largest);
      long peak = 0;
      long written = 0;
      while (written < 5 * bound) {
        int size = random.nextInt(largest);
        disk.backend.used(bytes("key" + random.nextInt(keys / 2)));
        disk.put(
            "key" + (written < bound ? random.nextInt(keys) : keys / 2 + random.nextInt(keys)),
            new byte[size]);
        if ((written + size) / (bound / 128) != written / (bound / 128)) {
          peak = Math.max(peak, disk.sizeOfFiles());
        }
        written += size;
      }
      assertThat(peak).isBetween(bound, 2 * bound);
      assertThat(disk.events).doesNotContain("invalidated all");
    }
  }

  @Test
  void entryOverTheBoundDisplacesOnlyItsOwnKey() {
    try (Disk disk = new Disk(root, 1000)) {
      disk.put("a", bytes("1"));
      disk.put("b", bytes("2"));
      assertThat(disk.backend.write(Change.put(bytes("a"), new byte[1000], 1)).current()).isNull();
      assertThat(disk.keys()).containsExactly("b");
      assertThat(disk.events).containsExactly("evicted a");
    }
  }

  @Test
  void listenerGetsTheEvictedValueIfItWantsIt() {
    try (Disk disk = new Disk(root, Geometry.MIN_ENTRY_BYTES)) {
      disk.wantsValues = true;
      disk.put("a", bytes("1"));
      disk.put("b", bytes("2"));
      assertThat(disk.events).containsExactly("evicted a=1");
    }
  }

  @Test
  void keyThatIsReplacedDuringIterationComesOnce() {
    try (Disk disk = new Disk(root, MIB)) {
      List<String> keys = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        keys.add("k" + i);
        disk.put("k" + i, new byte[10]);
      }
      List<String> seen = new ArrayList<>();
      for (Iterator<byte[]> all = disk.backend.keys(); all.hasNext(); ) {
        seen.add(new String(all.next(), UTF_8));
        keys.forEach(key -> disk.put(key, new byte[200]));
        disk.put("new" + seen.size(), new byte[10]);
      }
      assertThat(seen).containsAll(keys).doesNotHaveDuplicates();
    }
  }

  @Test
  void newBoundKeepsTheMostRecentlyUsedAndShrinksTheFiles() throws IOException {
    try (Disk disk = new Disk(root, 8 * MIB)) {
      for (int i = 0; i < 70; i++) {
        disk.put("k" + i, value(i, 100_000));
      }
      disk.backend.used(bytes("k0"));
    }
    for (long bound : new long[] {MIB, 64 * MIB}) {
      try (Disk disk = new Disk(root, bound)) {
        assertThat(disk.keys()).hasSize(10).contains("k0", "k61", "k69");
        assertThat(disk.get("k0")).isEqualTo(value(0, 100_000));
        assertThat(disk.sizeOfFiles()).isLessThan(2 * MIB);
      }
    }
  }

  @Test
  void hashMatchesTheVectorInTheSipHashPaper() {
    byte[] message = HexFormat.of().parseHex("000102030405060708090a0b0c0d0e");
    assertThat(SipHash.hash(0x0706050403020100L, 0x0f0e0d0c0b0a0908L, message))
        .isEqualTo(0xa129ca6149be45e5L);
  }

  private static void trim(Map<String, byte[]> model, long bound, List<String> evicted) {
    long total = model.entrySet().stream().mapToLong(LruTest::charge).sum();
    for (var eldest = model.entrySet().iterator(); total > bound; eldest.remove()) {
      Map.Entry<String, byte[]> entry = eldest.next();
      total -= charge(entry);
      evicted.add("evicted " + entry.getKey());
    }
  }

  private static long charge(Map.Entry<String, byte[]> entry) {
    return Math.max(256, 12 + entry.getKey().length() + entry.getValue().length);
  }
}
