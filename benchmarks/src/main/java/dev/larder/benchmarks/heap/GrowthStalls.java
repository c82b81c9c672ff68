package dev.larder.benchmarks.heap;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;

/** Prints the slowest put while a cache grows to ten million entries. */
public final class GrowthStalls {
  private static final int ENTRIES = 10_000_000;
  private static final long WORTH_A_LOOK_NANOS = 1_000_000;

  private GrowthStalls() {}

  public static void main(String[] args) {
    System.out.println("| Subject | Slowest put, ms | Slowest with no collection in it, ms |");
    System.out.println("|---|--:|--:|");
    for (Subject subject :
        List.of(Subject.LARDER, Subject.CAFFEINE_ITSELF, Subject.EHCACHE, Subject.MAP)) {
      System.gc();
      print(subject);
    }
  }

  private static void print(Subject subject) {
    long slowest = 0;
    long slowestOwn = 0;
    long collections = collections();
    try (Target target = Target.open(subject, Setup.REFERENCE, ENTRIES)) {
      for (int rank = 0; rank < ENTRIES; rank++) {
        Long key = Keys.ofRank(rank);
        long before = System.nanoTime();
        target.put(key, key);
        long took = System.nanoTime() - before;
        // A collection between two puts is noticed within a thousand of them.
        if (took > WORTH_A_LOOK_NANOS || rank % 1000 == 0) {
          long now = collections();
          slowest = Math.max(slowest, took);
          slowestOwn = now == collections ? Math.max(slowestOwn, took) : slowestOwn;
          collections = now;
        }
      }
    }
    System.out.printf(
        Locale.ROOT, "| %s | %.0f | %.0f |%n", subject, slowest / 1e6, slowestOwn / 1e6);
  }

  private static long collections() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionCount)
        .sum();
  }
}
