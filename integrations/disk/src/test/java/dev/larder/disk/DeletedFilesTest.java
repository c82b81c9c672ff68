package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static dev.larder.disk.Disk.bytes;
import static dev.larder.disk.Disk.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import javax.cache.CacheException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cleaner deletes files under a running cache. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Files that are mapped cannot be deleted there")
class DeletedFilesTest {
  private static final int OLD = 50;

  private final Warnings warnings = new Warnings();
  private Path root;
  private Disk disk;

  @BeforeEach
  void fill(@TempDir Path temporary) {
    root = temporary.resolve("var/cache");
    disk = new Disk(root, 4 * MIB);
    for (int i = 0; i < OLD; i++) {
      disk.put("old" + i, value(i, 10_000));
    }
  }

  @AfterEach
  void close() {
    disk.close();
    warnings.close();
  }

  @ParameterizedTest
  @CsvSource({
    ".*, 1",
    ".*, 200",
    ".*/images_.*, 200",
    ".*/images_.*/.*, 200",
    ".*/index, 1",
    ".*/tail, 200",
    ".*\\.seg, 200"
  })
  void whatIsWrittenAfterwardsIsKeptAndNothingOldComesBack(String deleted, int writes)
      throws IOException {
    delete(deleted);
    disk.remove("old49");
    disk.put("old48", bytes("replaced"));
    for (int i = 0; i < writes; i++) {
      disk.put("new" + i, value(-i, 10_000));
    }
    for (int run = 0; run < 2; run++) {
      for (int i = 0; i < writes; i++) {
        assertThat(disk.get("new" + i)).as("new" + i).isEqualTo(value(-i, 10_000));
      }
      assertThat(disk.get("old49")).isNull();
      assertThat(disk.get("old48")).isEqualTo(bytes("replaced"));
      disk.close();
      disk = new Disk(root, 4 * MIB);
    }
  }

  @Test
  void healsWithinASecondTellsTheHeapAndLocksAgain() throws IOException {
    delete(".*");
    disk.now.addAndGet(1_000);
    disk.put("a", bytes("1"));
    assertThat(disk.events).containsExactly("invalidated all");
    assertThat(warnings.messages).singleElement().asString().contains("'images'", "deleted");
    assertThatThrownBy(() -> new Disk(root, MIB)).hasMessageContaining("in use");
  }

  @Test
  void losingOnlyTheLockCostsNoEntry() throws IOException {
    delete(".*/(lock|gate)");
    disk.put("large", value(1, 200_000));
    assertThat(disk.keys()).hasSize(OLD + 1);
    assertThat(disk.events).isEmpty();
    assertThatThrownBy(() -> new Disk(root, MIB)).hasMessageContaining("in use");
  }

  @Test
  void filesOfAnotherUserWhoCameMeanwhileAreLeftAlone() throws IOException {
    delete(".*");
    try (Disk other = new Disk(root, 4 * MIB)) {
      other.put("theirs", value(1, 600_000));
      assertThatThrownBy(() -> disk.put("old1", new byte[200_000]))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("'images'", "in use");
      assertThat(disk.get("old1")).isNull();
      assertThatThrownBy(disk.backend::clear).hasMessageContaining("in use");
      assertThat(disk.keys()).isEmpty();
      disk.backend.destroy();
    }
    disk = new Disk(root, 4 * MIB);
    assertThat(disk.get("theirs")).isEqualTo(value(1, 600_000));
  }

  @Test
  void iterationOutlivesTheRepair() throws IOException {
    for (int i = 0; i < 200; i++) {
      disk.put("many" + i, value(i, 5_000));
    }
    var keys = disk.backend.keys();
    delete(".*");
    disk.backend.clear();
    assertThat(keys).isExhausted();
  }

  private void delete(String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(root.getParent())) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        if (file.toString().matches(pattern)) {
          Files.delete(file);
        }
      }
    }
  }
}
