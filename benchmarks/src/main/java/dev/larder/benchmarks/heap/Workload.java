package dev.larder.benchmarks.heap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** A method of {@link CacheBenchmark} on a set-up. */
record Workload(String title, String method, Setup setup) {
  static final Workload GET = new Workload("get", "get", Setup.REFERENCE);
  static final Workload MIXED = new Workload("75 % get, 25 % put", "mixed", Setup.REFERENCE);
  static final Workload EVICT =
      new Workload("miss, then a put that evicts", "missThenPut", Setup.REFERENCE);

  /**
   * A map has no bound, no expiry and no copies, so it stands beside the rest only without them.
   */
  boolean suitsMap() {
    return setup == Setup.REFERENCE && !equals(EVICT);
  }

  /** Returns options for throughput in operations a microsecond, in a JVM of its own. */
  ChainedOptionsBuilder options(Subject subject, int threads) {
    return options(subject, threads, churns() ? 16_384 : 65_536);
  }

  ChainedOptionsBuilder options(Subject subject, int threads, int entries) {
    TimeValue iteration = TimeValue.milliseconds(400);
    // The compiler gets little time while there are more busy threads than cores.
    boolean crowded = threads > Runtime.getRuntime().availableProcessors();
    return new OptionsBuilder()
        .include(CacheBenchmark.class.getName() + "." + method + "$")
        .param("subject", subject.name())
        .param("setup", setup.name())
        .param("room", equals(EVICT) || churns() ? "1" : "2")
        .param("entries", String.valueOf(entries))
        .param("spread", churns() ? "64" : "1")
        .threads(threads)
        .forks(1)
        .jvmArgs("-Xms1g", "-Xmx1g", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch")
        .warmupIterations(crowded ? 15 : 5)
        .warmupTime(iteration)
        .measurementIterations(3)
        .measurementTime(iteration)
        .timeUnit(TimeUnit.MICROSECONDS)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  private boolean churns() {
    return method.equals("churn");
  }

  static RunResult run(ChainedOptionsBuilder options) throws RunnerException {
    return new Runner(options.build()).runSingle();
  }

  /**
   * Runs the rivals in turn, several times over, and returns each one's median run. A shared
   * machine changes speed for seconds on end, and taking turns spreads that over them all.
   */
  static List<RunResult> race(List<ChainedOptionsBuilder> rivals, int rounds)
      throws RunnerException {
    RunResult[][] runs = new RunResult[rivals.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int rival = 0; rival < rivals.size(); rival++) {
        runs[rival][round] = run(rivals.get(rival));
      }
    }
    List<RunResult> medians = new ArrayList<>();
    for (RunResult[] own : runs) {
      Arrays.sort(own, Comparator.comparingDouble(Workload::median));
      medians.add(own[rounds / 2]);
    }
    return medians;
  }

  /** The median iteration, which one stall on a shared machine does not move. */
  static double median(RunResult result) {
    return result.getPrimaryResult().getStatistics().getPercentile(50);
  }
}
