package dev.larder.stress.soak;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/** The heap after a collection, and the live threads. */
record Reading(long heapBytes, int threads) {
  private static final long HEAP_SLACK_BYTES = 1 << 20;
  private static final int THREAD_SLACK = 4;

  static Reading take() {
    var memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return new Reading(
        memory.getHeapMemoryUsage().getUsed(),
        ManagementFactory.getThreadMXBean().getThreadCount());
  }

  /**
   * Returns what has grown. Readings swing with how full the caches are, so growth means that the
   * whole last quarter lies above the whole first half.
   */
  static List<String> growth(List<Reading> readings) {
    List<String> found = new ArrayList<>();
    long bytes = rise(readings, Reading::heapBytes);
    if (bytes > HEAP_SLACK_BYTES) {
      found.add("the heap grew by " + bytes + " bytes");
    }
    long threads = rise(readings, Reading::threads);
    if (threads > THREAD_SLACK) {
      found.add("the threads grew by " + threads);
    }
    return found;
  }

  private static long rise(List<Reading> readings, ToLongFunction<Reading> figure) {
    int count = readings.size();
    return readings.stream().skip(count * 3L / 4).mapToLong(figure).min().orElseThrow()
        - readings.stream().limit(count / 2).mapToLong(figure).max().orElseThrow();
  }
}
