package dev.larder.benchmarks.heap;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.openjdk.jol.info.GraphStats;

/** Prints the heap that a cache adds for each of a million entries, keys and values aside. */
public final class Footprint {
  private static final int ENTRIES = 1_000_000;

  private Footprint() {}

  public static void main(String[] args) {
    // JOL needs this to look inside records and lambdas.
    System.setProperty("jol.magicFieldOffset", "true");
    System.out.println("| Subject | Bytes an entry | With expiry |");
    System.out.println("|---|--:|--:|");
    for (Subject subject : List.of(Subject.values())) {
      String row =
          String.format(
              Locale.ROOT,
              "| %s | %.1f | %.1f |",
              subject,
              bytesPerEntry(subject, Setup.REFERENCE),
              subject == Subject.MAP ? Double.NaN : bytesPerEntry(subject, Setup.EXPIRY));
      System.out.println(row.replace("NaN", ""));
    }
  }

  private static double bytesPerEntry(Subject subject, Setup setup) {
    Long[] keys = new Long[ENTRIES];
    Arrays.setAll(keys, Keys::ofRank);
    try (Target target = Target.open(subject, setup, ENTRIES)) {
      long empty = GraphStats.parseInstance(target, keys).totalSize();
      for (Long key : keys) {
        target.put(key, key);
      }
      return (double) (GraphStats.parseInstance(target, keys).totalSize() - empty) / ENTRIES;
    }
  }
}
