package dev.larder.benchmarks.heap;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.runner.RunnerException;

/** Prints Larder's speed through JCache as a multiple of Caffeine's through its own API. */
public final class CaffeineComparison {
  private static final int ROUNDS = 11;

  private static final List<Workload> WORKLOADS =
      List.of(
          Workload.GET,
          new Workload("auto-get", "get", Setup.AUTO),
          new Workload("auto-mixed", "mixed", Setup.AUTO),
          new Workload("auto-churn", "churn", Setup.AUTO),
          new Workload("auto-churn, new values", "churn", Setup.AUTO_FRESH),
          new Workload("churn", "churn", Setup.REFERENCE),
          new Workload("ttl-stats", "get", Setup.EXPIRY),
          new Workload("invoke", "invoke", Setup.REFERENCE),
          new Workload("@Cacheable hit", "get", Setup.CACHEABLE),
          new Workload("@Cacheable hit, sync", "invoke", Setup.CACHEABLE),
          new Workload("@Cacheable churn", "churn", Setup.CACHEABLE));

  private CaffeineComparison() {}

  public static void main(String[] args) throws RunnerException {
    Rows rows = Rows.of(args, ROUNDS);
    System.out.println("| Workload | Threads | Larder, million/s | x Caffeine | Range |");
    System.out.println("|---|--:|--:|--:|--:|");
    for (Workload workload : WORKLOADS) {
      for (int threads = 1; threads <= 2 && rows.include(workload.title()); threads++) {
        printRow(workload, threads, rows.rounds());
      }
    }
  }

  /** Each round gives a ratio of two runs made one after the other. */
  private static void printRow(Workload workload, int threads, int rounds) throws RunnerException {
    double[] speeds = new double[rounds];
    double[] ratios = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      speeds[round] = Workload.median(Workload.run(workload.options(Subject.LARDER, threads)));
      double caffeine =
          Workload.median(Workload.run(workload.options(Subject.CAFFEINE_ITSELF, threads)));
      ratios[round] = speeds[round] / caffeine;
    }
    Arrays.sort(speeds);
    Arrays.sort(ratios);
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %.1f | %.2f | %.2f to %.2f |%n",
        workload.title(),
        threads,
        speeds[rounds / 2],
        ratios[rounds / 2],
        ratios[0],
        ratios[rounds - 1]);
  }
}
