package dev.larder.benchmarks.heap;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;

/** Prints throughput on one and two threads, with Larder's ratio to the faster peer and the map. */
public final class SpeedComparison {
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
    boolean quick = false;
    Pattern only = Pattern.compile(".*");
    for (int i = 0; i < args.length; i++) {
      if (args[i].equals("--quick")) {
        quick = true;
      } else if (args[i].equals("--only") && i + 1 < args.length) {
        only = Pattern.compile(args[++i]);
      } else {
        System.err.println("Unknown argument " + args[i] + "; see benchmarks/run --help");
        System.exit(2);
      }
    }
    printHeader();
    for (Workload workload : WORKLOADS) {
      if (only.matcher(workload.title()).find()) {
        printRow(workload, 1, quick);
        printRow(workload, 2, quick);
      }
    }
    if (only.matcher("variants").find()) {
      printVariantsOfGet(quick);
    }
  }

  static void printHeader() {
    System.out.println("Million operations a second, on Java " + Runtime.version() + "\n");
    System.out.println(
        "| Workload | Threads | Larder | Caffeine | Ehcache | Map | x peer | x map | Bytes/op |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
  }

  static void printRow(Workload workload, int threads, boolean quick) throws RunnerException {
    RunResult result =
        Workload.run(
            workload.options(Subject.LARDER, threads, quick).addProfiler(GCProfiler.class));
    double larder = Workload.median(result);
    double caffeine = speed(workload, Subject.CAFFEINE, threads, quick);
    double ehcache = speed(workload, Subject.EHCACHE, threads, quick);
    double map = workload.suitsMap() ? speed(workload, Subject.MAP, threads, quick) : Double.NaN;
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

  private static void printVariantsOfGet(boolean quick) throws RunnerException {
    System.out.println("\n| Threads | get | adaptive | x get | with the curve | x get |");
    System.out.println("|--:|--:|--:|--:|--:|--:|");
    for (int threads = 1; threads <= 2; threads++) {
      double plain = speed(Workload.GET, Subject.LARDER, threads, quick);
      double adaptive = speed(Workload.GET, Subject.LARDER_ADAPTIVE, threads, quick);
      double curve = speed(CURVE, Subject.LARDER, threads, quick);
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

  private static double speed(Workload workload, Subject subject, int threads, boolean quick)
      throws RunnerException {
    return Workload.median(Workload.run(workload.options(subject, threads, quick)));
  }
}
