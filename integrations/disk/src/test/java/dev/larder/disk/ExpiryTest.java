package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static dev.larder.disk.Disk.START;
import static dev.larder.disk.Disk.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.spi.Backend;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ExpiryTest {
  @TempDir Path root;

  @Test
  void expirySurvivesARestart() {
    try (Disk disk = new Disk(root, MIB)) {
      disk.put("short", bytes("1"), 1_000);
      disk.put("long", bytes("2"), 5_000);
      disk.put("touched", bytes("3"), 1_000);
      disk.put("almost eternal", bytes("4"), Long.MAX_VALUE - 1);
      disk.backend.touch(bytes("touched"), 1, 9_000);
    }
    try (Disk disk = new Disk(root, "images", MIB, START + 1_000)) {
      assertThat(disk.get("short")).isNull();
      assertThat(disk.backend.read(bytes("long")).lifetime()).isEqualTo(4_000);
      assertThat(disk.backend.read(bytes("touched")).lifetime()).isEqualTo(8_000);
      assertThat(disk.backend.read(bytes("almost eternal")).lifetime()).isEqualTo(Backend.FOREVER);
    }
  }

  @Test
  void touchDoesNotReviveAnExpiredEntry() {
    try (Disk disk = new Disk(root, MIB)) {
      disk.put("a", bytes("1"), 10);
      disk.now.addAndGet(10);
      disk.backend.touch(bytes("a"), 1, 1_000);
      assertThat(disk.keys()).isEmpty();
      assertThat(disk.get("a")).isNull();
    }
  }

  @Test
  void writeThatMeetsAnExpiredEntryReportsIt() {
    Disk disk = new Disk(root, MIB);
    try (disk) {
      disk.put("a", bytes("1"), 10);
      disk.put("b", bytes("2"), 10);
      disk.now.addAndGet(10);
      disk.put("a", bytes("3"));
      disk.remove("b");
    }
    assertThat(disk.events).containsExactlyInAnyOrder("expired a", "expired b");
  }

  @Test
  void sweepReportsEachEntryOnceWhenItIsDue() {
    Disk disk = new Disk(root, MIB);
    try (disk) {
      for (int i = 0; i < 3_000; i++) {
        disk.put("k" + i, bytes("v"), 1 + i % 3);
      }
      for (int left = 2_000; left >= 0; left -= 1_000) {
        disk.now.incrementAndGet();
        disk.backend.sweep();
        assertThat(disk.keys()).hasSize(left);
      }
    }
    assertThat(disk.events).hasSize(3_000).doesNotHaveDuplicates().contains("expired k0");
  }

  @Test
  @Timeout(30)
  void idleCacheReportsExpiryFromAThreadThatEndsWithIt() {
    try (Disk disk = new Disk(root, MIB)) {
      disk.put("eternal", bytes("1"));
      assertThat(sweeperRuns()).isFalse();
      disk.wantsValues = true;
      disk.put("a", bytes("2"), 10);
      disk.now.addAndGet(10);
      while (disk.events.isEmpty() && !Thread.currentThread().isInterrupted()) {
        LockSupport.parkNanos(10_000_000);
      }
      assertThat(disk.events).containsExactly("expired a=2");
      assertThat(sweeperRuns()).isTrue();
    }
    assertThat(sweeperRuns()).isFalse();
  }

  private static boolean sweeperRuns() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().equals("larder-disk-expiry"));
  }
}
