package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static dev.larder.disk.Disk.value;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ThreadsTest {
  @TempDir Path root;

  @Test
  void interruptedThreadCanDoEverythingAndStaysInterrupted() {
    Thread.currentThread().interrupt();
    try {
      try (Disk disk = new Disk(root, MIB)) {
        for (int i = 0; i < 2_000; i++) {
          disk.put("k" + i, value(i, 1_000));
        }
      }
      try (Disk disk = new Disk(root, MIB)) {
        assertThat(disk.get("k1500")).isEqualTo(value(1_500, 1_000));
      }
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  /** Each thread owns its keys, while the others' writes move its records. */
  @Test
  void threadsThatAreInterruptedAtRandomReadTheirOwnWrites() throws Exception {
    try (Disk disk = new Disk(root, 4 * MIB)) {
      List<FutureTask<?>> tasks = new ArrayList<>();
      List<Thread> threads = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        int owner = i;
        tasks.add(new FutureTask<>(() -> readOwnWrites(disk, owner), null));
        threads.add(new Thread(tasks.get(i)));
        threads.get(i).start();
      }
      while (!tasks.stream().allMatch(FutureTask::isDone)) {
        threads.forEach(Thread::interrupt);
        LockSupport.parkNanos(200_000);
      }
      for (FutureTask<?> task : tasks) {
        task.get();
      }
      assertThat(disk.events).isEmpty();
    }
  }

  @Test
  void closeDuringReadsEndsThemWithAnException() throws Exception {
    Disk disk = new Disk(root, MIB);
    byte[] value = value(1, 50_000);
    disk.put("a", value);
    CountDownLatch reading = new CountDownLatch(1_000);
    FutureTask<String> reader =
        new FutureTask<>(
            () -> {
              try {
                for (; ; reading.countDown()) {
                  assertThat(disk.get("a")).isEqualTo(value);
                }
              } catch (IllegalStateException e) {
                return e.getMessage();
              }
            });
    new Thread(reader).start();
    reading.await();
    disk.close();
    assertThat(reader.get()).contains("'images'", "closed");
  }

  private static void readOwnWrites(Disk disk, int owner) {
    Random random = new Random(owner);
    byte[][] written = new byte[300][];
    for (int step = 0; step < 8_000; step++) {
      int key = random.nextInt(written.length);
      if (random.nextBoolean()) {
        written[key] = value(random.nextLong(), 3_000);
        disk.put(owner + ":" + key, written[key]);
      } else {
        assertThat(disk.get(owner + ":" + key)).isEqualTo(written[key]);
      }
    }
  }
}
