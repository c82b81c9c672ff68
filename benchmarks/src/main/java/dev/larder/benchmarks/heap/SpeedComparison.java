package dev.larder.benchmarks.heap;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;

/** Prints throughput on one and two threads, with Larder's ratio to the faster peer and the map. */
public final class SpeedComparison {
  static final int ROUNDS = 3;

  /** A new curve follows its first millions of operations in full, and only then samples. */
  private static final int CURVE_WARMUP_ITERATIONS = 15;

  private static final List<Workload> WORKLOADS =
      List.of(
          Workload.GET,
          new Workload("get with expiry and statistics", "get", Setup.EXPIRY),
          Workload.MIXED,
          Workload.EVICT,
          new Workload("invoke that only reads", "invoke", Setup.REFERENCE),
          new Workload("get by value", "get", Setup.VALUE),
          new Workload("put by value", "put", Setup.VALUE),
          new Workload("get with no settings", "get", Setup.DEFAULTS),
          new Workload("put with no settings", "put", Setup.DEFAULTS));

  private static final Workload CURVE = new Workload("get with the curve on", "get", Setup.CURVE);

  private SpeedComparison() {}

  public static void main(String[] args) throws RunnerException {
    Rows rows = Rows.of(args, ROUNDS);
    printHeader();
    for (Workload workload : WORKLOADS) {
      if (rows.include(workload.title())) {
        printRow(workload, 1, rows.rounds());
        printRow(workload, 2, rows.rounds());
      }
    }
    if (rows.include("variants")) {
      // These differ by less than the machine's noise, so they need more turns.
      printVariantsOfGet(3 * rows.rounds());
    }
  }

  static void printHeader() {
    System.out.println("Million operations a second, on Java " + Runtime.version() + "\n");
    System.out.println(
        "| Workload | Threads | Larder | Caffeine | Ehcache | Map | x peer | x map | Bytes/op |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
  }

  static void printRow(Workload workload, int threads, int rounds) throws RunnerException {
    List<ChainedOptionsBuilder> rivals = new ArrayList<>();
    rivals.add(workload.options(Subject.LARDER, threads).addProfiler(GCProfiler.class));
    rivals.add(workload.options(Subject.CAFFEINE, threads));
    rivals.add(workload.options(Subject.EHCACHE, threads));
    if (workload.suitsMap()) {
      rivals.add(workload.options(Subject.MAP, threads));
    }
    List<RunResult> results = Workload.race(rivals, rounds);
    RunResult result = results.get(0);
    double larder = Workload.median(result);
    double caffeine = Workload.median(results.get(1));
    double ehcache = Workload.median(results.get(2));
    double map = workload.suitsMap() ? Workload.median(results.get(3)) : Double.NaN;
    String row =
        String.format(
            Locale.ROOT,
            "| %s | %d | %.1f | %.2f | %.2f | %.1f | %.1f | %.2f | %.0f |",
            workload.title(),
            threads,
            larder,
            caffeine,
            ehcache,
            map,
            larder / Math.max(caffeine, ehcache),
            larder / map,
            requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
    System.out.println(row.replace("NaN", ""));
  }

  private static void printVariantsOfGet(int rounds) throws RunnerException {
    System.out.println("\n| Threads | get | adaptive | x get | with the curve | x get |");
    System.out.println("|--:|--:|--:|--:|--:|--:|");
    for (int threads = 1; threads <= 2; threads++) {
      List<RunResult> results =
          Workload.race(
              List.of(
                  Workload.GET.options(Subject.LARDER, threads),
                  Workload.GET.options(Subject.LARDER_ADAPTIVE, threads),
                  CURVE.options(Subject.LARDER, threads).warmupIterations(CURVE_WARMUP_ITERATIONS)),
              rounds);
      double plain = Workload.median(results.get(0));
      double adaptive = Workload.median(results.get(1));
      double curve = Workload.median(results.get(2));
      System.out.printf(
          Locale.ROOT,
          "| %d | %.1f | %.1f | %.2f | %.1f | %.2f |%n",
          threads,
          plain,
          adaptive,
          adaptive / plain,
          curve,
          curve / plain);
    }
  }
}
