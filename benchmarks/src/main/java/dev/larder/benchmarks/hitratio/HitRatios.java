package dev.larder.benchmarks.hitratio;

import static java.util.Locale.ROOT;

import dev.larder.benchmarks.hitratio.Contest.Score;
import dev.larder.examples.replay.trace.GeneratedTrace;
import dev.larder.examples.replay.trace.Trace;
import dev.larder.examples.replay.trace.TraceException;
import dev.larder.examples.replay.trace.TraceFile;
import dev.larder.examples.replay.workload.Workload;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Prints a Markdown table of hit ratios for the generated workloads, and one for any traces named.
 * An argument is a file, or a file and its sizes: {@code web07.txt.xz:300,1200,3000}.
 */
public final class HitRatios {
  private static final List<Long> DEFAULT_SIZES = List.of(500L, 2_000L, 8_000L);
  private static final long GENERATED_REQUESTS = 1_000_000;
  private static final Pattern WITH_SIZES =
      Pattern.compile("(.+):([1-9]\\d{0,9}(,[1-9]\\d{0,9})*)");

  private final List<Score> scores = new ArrayList<>();

  private HitRatios() {}

  /** Traces come first, so that an unreadable one is reported at once. */
  public static void main(String[] arguments) {
    try {
      if (arguments.length > 0) {
        compareOnFiles(arguments);
        System.out.println();
      }
      compareOnWorkloads();
    } catch (TraceException e) {
      System.err.println("hit-ratio: " + e.getMessage());
      System.exit(1);
    }
  }

  private static void compareOnFiles(String[] arguments) throws TraceException {
    HitRatios table = new HitRatios();
    for (String argument : arguments) {
      Matcher parts = WITH_SIZES.matcher(argument);
      boolean hasSizes = parts.matches();
      try (Trace trace = TraceFile.open(Path.of(hasSizes ? parts.group(1) : argument))) {
        table.printRows(
            trace.name(), replay(trace, hasSizes ? sizes(parts.group(2)) : DEFAULT_SIZES));
      }
    }
    table.printMean();
  }

  private static void compareOnWorkloads() throws TraceException {
    HitRatios table = new HitRatios();
    for (Workload workload : Workload.values()) {
      Trace trace = new GeneratedTrace(workload, GENERATED_REQUESTS, 0);
      table.printRows(workload.toString(), replay(trace, DEFAULT_SIZES));
    }
    table.printMean();
  }

  private static List<Long> sizes(String list) {
    return Arrays.stream(list.split(",", -1)).map(Long::valueOf).distinct().toList();
  }

  private static List<Score> replay(Trace trace, List<Long> sizes) throws TraceException {
    List<Contest> contests = sizes.stream().map(Contest::new).toList();
    try {
      for (List<String> keys = trace.nextBatch(); !keys.isEmpty(); keys = trace.nextBatch()) {
        for (Contest contest : contests) {
          contest.replay(keys);
        }
      }
      return contests.stream().map(Contest::score).toList();
    } finally {
      contests.forEach(Contest::close);
    }
  }

  private void printRows(String trace, List<Score> rows) {
    if (scores.isEmpty()) {
      System.out.println(
          """
          | Trace            | Entries |   lru | adaptive | Caffeine | Margin |
          |------------------|--------:|------:|---------:|---------:|-------:|\
          """);
    }
    scores.addAll(rows);
    String name = trace;
    for (Score row : rows) {
      String entries = String.format(ROOT, "%,d", row.entries());
      printRow(name, entries, row.lru(), row.adaptive(), row.caffeine(), row.margin());
      name = "";
    }
  }

  private void printMean() {
    printRow(
        "Mean",
        "",
        mean(Score::lru),
        mean(Score::adaptive),
        mean(Score::caffeine),
        mean(Score::margin));
  }

  private double mean(ToDoubleFunction<Score> column) {
    return scores.stream().mapToDouble(column).average().orElseThrow();
  }

  private static void printRow(Object... cells) {
    System.out.printf(ROOT, "| %-16s | %7s | %5.2f | %8.2f | %8.2f | %+6.2f |%n", cells);
  }
}
