package dev.larder.benchmarks.redis;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Starts a Redis server, measures both providers on it, and prints a row for each workload. */
public final class RedisComparison {
  private static final String USAGE = "Usage: benchmarks/run redis [--long] [--only REGEX]";

  private final LocalRedis server;
  private final boolean thorough;

  private RedisComparison(LocalRedis server, boolean thorough) {
    this.server = server;
    this.thorough = thorough;
  }

  public static void main(String[] args) throws RunnerException {
    boolean thorough = false;
    Pattern only = Pattern.compile("");
    for (int i = 0; i < args.length; i++) {
      if (args[i].equals("--long")) {
        thorough = true;
      } else if (args[i].equals("--only") && i + 1 < args.length) {
        only = Pattern.compile(args[++i]);
      } else {
        System.err.println(USAGE);
        System.exit(2);
      }
    }
    try (LocalRedis server = new LocalRedis()) {
      new RedisComparison(server, thorough).compare(only);
    } catch (IOException e) {
      System.err.println("This benchmark needs redis-server: " + e.getMessage());
      System.exit(1);
    }
  }

  private void compare(Pattern only) throws RunnerException {
    System.out.println("Microseconds a call from one thread, on Java " + Runtime.version() + "\n");
    System.out.println("| Workload | Value | Larder | Redisson | Times as fast |");
    System.out.println("|---|---|--:|--:|--:|");
    Map<String, Double> peer = new HashMap<>();
    for (String workload : List.of("nearHit", "farHit", "miss", "put")) {
      for (String value : workload.equals("miss") ? List.of("text") : List.of("text", "order")) {
        if (!only.matcher(workload + " " + value).find()) {
          continue;
        }
        double larder = microseconds("larder", workload, value);
        // Redisson's JCache has no near cache, so one measurement serves for both kinds of hit.
        String peerRun = workload.replace("nearHit", "farHit") + " " + value;
        if (!peer.containsKey(peerRun)) {
          peer.put(peerRun, microseconds("redisson", workload, value));
        }
        double redisson = peer.get(peerRun);
        System.out.printf(
            Locale.ROOT,
            "| %s | %s | %.2f | %.2f | %.2f |%n",
            workload,
            value,
            larder,
            redisson,
            redisson / larder);
      }
    }
  }

  private double microseconds(String provider, String workload, String value)
      throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(Pattern.quote(RedisBenchmark.class.getName() + "." + workload) + "$")
                .param("provider", provider)
                .param("value", value)
                .param("uri", server.uri())
                .mode(Mode.AverageTime)
                .timeUnit(MICROSECONDS)
                .forks(thorough ? 3 : 1)
                .warmupIterations(thorough ? 20 : 9)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(thorough ? 10 : 3)
                .measurementTime(TimeValue.seconds(1))
                .jvmArgs("-Xmx1g")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }
}
