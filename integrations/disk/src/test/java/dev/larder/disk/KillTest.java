package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static dev.larder.disk.Disk.value;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * A forked JVM runs a known series of writes and is killed at a random moment. It counts the
 * finished ones in a mapped file, so the test knows exactly what each key may hold.
 */
@EnabledOnOs(value = OS.LINUX, disabledReason = "Elsewhere, a level that was not closed is emptied")
class KillTest {
  private static final int ROUNDS = Integer.getInteger("kill.rounds", 8);
  private static final int KEYS = 400;
  private static final long BOUND = 2 * MIB;

  @TempDir Path root;

  /** Step {@code number} of the series: a put, or with a negative size a removal. */
  private record Step(long number, String key, int size) {
    static Step of(long number) {
      SplittableRandom random = new SplittableRandom(number);
      // Skewed, so that some records grow old and are moved. All keys together fit the bound.
      int key = random.nextInt(1 + random.nextInt(KEYS));
      int size = random.nextInt(8) == 0 ? -1 : random.nextInt(key % 100 == 0 ? 90_000 : 4_000);
      return new Step(number, "k" + key, size);
    }

    byte[] result() {
      return size < 0 ? null : value(number, size);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Halting leaves no one to read the result.
  public static void main(String[] arguments) throws IOException {
    Path root = Path.of(arguments[0]);
    MappedFile progress = new MappedFile(root.resolve("progress"), Long.BYTES);
    // Should the test's own JVM die first, this one must not write for ever.
    ProcessHandle.current()
        .parent()
        .orElseThrow()
        .onExit()
        .thenRun(() -> Runtime.getRuntime().halt(1));
    System.out.println("opening");
    Disk disk = new Disk(root, BOUND);
    for (long number = progress.bytes().getLong(0); ; number++) {
      Step step = Step.of(number);
      if (step.size < 0) {
        disk.remove(step.key);
      } else {
        disk.put(step.key, step.result());
      }
      VarHandle.fullFence();
      progress.bytes().putLong(0, number + 1);
      VarHandle.fullFence();
    }
  }

  @Test
  @Timeout(3_000)
  void nothingTornReplacedOrRemovedComesBackAndLittleIsLost() throws Exception {
    SplittableRandom random = new SplittableRandom(3);
    MappedFile progress = new MappedFile(root.resolve("progress"), Long.BYTES);
    Map<String, Step> latest = new HashMap<>();
    long done = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Process child = Fork.start(KillTest.class, root);
      try {
        assertThat(child.inputReader().readLine()).isEqualTo("opening");
        // Every fourth round strikes early, often while the files are being opened.
        long target = round % 4 == 3 ? 0 : done + random.nextInt(10_000);
        do {
          Thread.sleep(1 + random.nextInt(round % 4 == 3 ? 300 : 5));
          assertThat(child.isAlive()).isTrue();
        } while (progress.bytes().getLong(0) < target);
      } finally {
        child.destroyForcibly().waitFor();
      }
      for (; done < progress.bytes().getLong(0); done++) {
        latest.put(Step.of(done).key, Step.of(done));
      }
      verify(latest, Step.of(done));
    }
    progress.close();
    assertThat(latest).isNotEmpty();
  }

  private void verify(Map<String, Step> latest, Step unfinished) throws IOException {
    try (Warnings warnings = new Warnings();
        Disk disk = new Disk(root, BOUND)) {
      int lost = 0;
      for (int i = 0; i < KEYS; i++) {
        String key = "k" + i;
        byte[] found = disk.get(key);
        byte[] expected = latest.containsKey(key) ? latest.get(key).result() : null;
        if (key.equals(unfinished.key) && Arrays.equals(found, unfinished.result())) {
          latest.put(key, unfinished);
        } else if (found == null && expected != null) {
          latest.remove(key);
          lost++;
        } else {
          assertThat(found).as(key).isEqualTo(expected);
        }
      }
      // The entry being written, and one whose record was being moved.
      assertThat(lost).as("lost entries; %s", warnings.messages).isLessThanOrEqualTo(2);
      assertThat(disk.sizeOfFiles()).isLessThanOrEqualTo(2 * BOUND);
    }
  }
}
