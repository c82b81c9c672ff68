package dev.larder.benchmarks.disk;

import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Prints Larder's disk level beside Ehcache's, a line for each workload as it finishes. */
public final class DiskComparison {
  private static final List<String> WORKLOADS = List.of("hit", "putThatReplaces", "putThatEvicts");

  private DiskComparison() {}

  /** Takes JMH's own options, such as {@code -t 2}, {@code -i 10} or {@code -p valueBytes=100}. */
  public static void main(String[] arguments) throws CommandLineOptionException, RunnerException {
    Options given = new CommandLineOptions(arguments);
    System.out.println(
        "Thousand operations a second, as the mean and the range of the iterations, on Java "
            + Runtime.version()
            + "\n");
    System.out.println("| Workload | Threads | Value bytes | Larder | Ehcache | x Ehcache |");
    System.out.println("|---|--:|--:|--:|--:|--:|");
    for (String workload : WORKLOADS) {
      for (String bytes : given.getParameter("valueBytes").orElse(List.of("1000"))) {
        for (int threads :
            given.getThreads().hasValue() ? List.of(given.getThreads().get()) : List.of(1, 2)) {
          Result<?> larder = measure(given, workload, bytes, threads, Contender.LARDER);
          Result<?> ehcache = measure(given, workload, bytes, threads, Contender.EHCACHE);
          System.out.printf(
              Locale.ROOT,
              "| %s | %d | %s | %s | %s | %.2f |%n",
              workload,
              threads,
              bytes,
              show(larder),
              show(ehcache),
              larder.getScore() / ehcache.getScore());
        }
      }
    }
  }

  private static Result<?> measure(
      Options given, String workload, String bytes, int threads, Contender contender)
      throws RunnerException {
    Options options =
        new OptionsBuilder()
            .parent(given)
            .include(DiskBenchmark.class.getName() + '.' + workload + '$')
            .param("contender", contender.name())
            .param("valueBytes", bytes)
            .threads(threads)
            .forks(given.getForkCount().orElse(1))
            .jvmArgs("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
            .warmupIterations(given.getWarmupIterations().orElse(4))
            .warmupTime(given.getWarmupTime().orElse(TimeValue.seconds(1)))
            .measurementIterations(given.getMeasurementIterations().orElse(4))
            .measurementTime(given.getMeasurementTime().orElse(TimeValue.seconds(1)))
            .verbosity(given.verbosity().orElse(VerboseMode.SILENT))
            .shouldFailOnError(true)
            .build();
    return new Runner(options).runSingle().getPrimaryResult();
  }

  private static String show(Result<?> result) {
    return "%.0f (%.0f to %.0f)"
        .formatted(
            result.getScore() / 1000,
            result.getStatistics().getMin() / 1000,
            result.getStatistics().getMax() / 1000);
  }
}
