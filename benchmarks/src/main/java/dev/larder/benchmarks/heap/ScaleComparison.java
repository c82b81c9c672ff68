package dev.larder.benchmarks.heap;

import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.util.Statistics;

/** Prints what happens with more threads than cores, with many entries, and in the worst puts. */
public final class ScaleComparison {
  private static final int THREADS = 8;
  private static final int FEW_ENTRIES = 65_536;
  private static final int MANY_ENTRIES = 10_000_000;

  private ScaleComparison() {}

  public static void main(String[] args) throws RunnerException {
    SpeedComparison.printHeader();
    for (Workload workload : List.of(Workload.GET, Workload.MIXED, Workload.EVICT)) {
      SpeedComparison.printRow(workload, THREADS, SpeedComparison.ROUNDS);
    }
    printGrowth();
    printLatency();
  }

  private static void printGrowth() throws RunnerException {
    System.out.println("\nNanoseconds an operation, on one thread\n");
    System.out.println("| Workload | Subject | 65,536 entries | 10,000,000 entries | Growth |");
    System.out.println("|---|---|--:|--:|--:|");
    for (Workload workload : List.of(Workload.GET, Workload.MIXED)) {
      for (Subject subject : List.of(Subject.LARDER, Subject.MAP)) {
        double few = nanos(workload, subject, FEW_ENTRIES);
        double many = nanos(workload, subject, MANY_ENTRIES);
        System.out.printf(
            Locale.ROOT,
            "| %s | %s | %.1f | %.1f | %.1f |%n",
            workload.title(),
            subject,
            few,
            many,
            many / few);
      }
    }
  }

  private static double nanos(Workload workload, Subject subject, int entries)
      throws RunnerException {
    var options =
        workload
            .options(subject, 1, entries)
            .jvmArgs("-Xms4g", "-Xmx4g", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch");
    return 1000 / Workload.median(Workload.run(options));
  }

  private static void printLatency() throws RunnerException {
    System.out.println("\nMicroseconds for a miss and a put that evicts\n");
    System.out.println("| Subject | Threads | p50 | p99 | p99.9 |");
    System.out.println("|---|--:|--:|--:|--:|");
    for (int threads = 1; threads <= 2; threads++) {
      for (Subject subject : List.of(Subject.LARDER, Subject.CAFFEINE, Subject.EHCACHE)) {
        Statistics times =
            Workload.run(Workload.EVICT.options(subject, threads).mode(Mode.SampleTime))
                .getPrimaryResult()
                .getStatistics();
        System.out.printf(
            Locale.ROOT,
            "| %s | %d | %.2f | %.2f | %.2f |%n",
            subject,
            threads,
            times.getPercentile(50),
            times.getPercentile(99),
            times.getPercentile(99.9));
      }
    }
  }
}
