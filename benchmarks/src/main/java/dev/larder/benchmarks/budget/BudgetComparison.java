package dev.larder.benchmarks.budget;

import static java.util.Locale.ROOT;

import dev.larder.examples.replay.trace.TraceException;
import dev.larder.jcache.LarderConfiguration;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Properties;
import java.util.function.ToDoubleFunction;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.spi.CachingProvider;

/**
 * Prints a Markdown table of hit ratios on random mixes of caches. The arguments are trace files to
 * draw from as well, {@code --mixes N}, and {@code --first SEED}.
 */
public final class BudgetComparison {
  private static final double MOST_UNDER_BEST_SPLIT = 2;
  private static final double MOST_UNDER_ONE_LRU = 1;

  /** Hit ratios in percent. */
  private record Score(double larder, double bestSplit, double oneLru) {}

  private BudgetComparison() {}

  /** Runs the comparison. */
  public static void main(String[] arguments) {
    try {
      List<Source> traces = new ArrayList<>();
      int mixes = 100;
      int first = 1;
      for (int i = 0; i < arguments.length; i++) {
        switch (arguments[i]) {
          case "--mixes" -> mixes = numberAfter(arguments, i++);
          case "--first" -> first = numberAfter(arguments, i++);
          default -> traces.add(Source.read(Path.of(arguments[i])));
        }
      }
      compare(first, mixes, traces);
    } catch (TraceException | IllegalArgumentException e) {
      System.err.println("budget: " + e.getMessage());
      System.exit(1);
    }
  }

  private static int numberAfter(String[] arguments, int option) {
    if (option + 1 == arguments.length || !arguments[option + 1].matches("[1-9]\\d{0,8}")) {
      throw new IllegalArgumentException(arguments[option] + " needs a positive number");
    }
    return Integer.parseInt(arguments[option + 1]);
  }

  private static void compare(int first, int mixes, List<Source> traces) {
    System.out.println("| Seed | MB | Turns | Larder | Best split | One LRU | Caches |");
    System.out.println("|--:|--:|---|--:|--:|--:|---|");
    List<Score> scores = new ArrayList<>();
    for (int seed = first; seed < first + mixes; seed++) {
      Mix mix = Mix.draw(seed, traces);
      Requests requests = mix.requests();
      Score score =
          new Score(
              larder(requests, mix.budget()),
              Yardsticks.bestSplit(requests, mix.budget()),
              Yardsticks.oneLru(requests, mix.budget()));
      scores.add(score);
      System.out.printf(
          ROOT,
          "| %d | %d | %s | %.2f | %.2f | %.2f | %s |%n",
          seed,
          mix.budget() >> 20,
          mix.turns().name().toLowerCase(ROOT),
          score.larder,
          score.bestSplit,
          score.oneLru,
          mix.describeCaches());
    }
    System.out.printf("%n| Larder against | Mean | Worst | Best | Target | Mixes that meet it |%n");
    System.out.println("|---|--:|--:|--:|--:|--:|");
    summarize("The best fixed split", scores, Score::bestSplit, MOST_UNDER_BEST_SPLIT);
    summarize("One LRU order", scores, Score::oneLru, MOST_UNDER_ONE_LRU);
  }

  private static void summarize(
      String name, List<Score> scores, ToDoubleFunction<Score> yardstick, double mostUnder) {
    ToDoubleFunction<Score> margin = score -> score.larder - yardstick.applyAsDouble(score);
    DoubleSummaryStatistics margins = scores.stream().mapToDouble(margin).summaryStatistics();
    System.out.printf(
        ROOT,
        "| %s | %+.2f | %+.2f | %+.2f | %.0f | %d of %d |%n",
        name,
        margins.getAverage(),
        margins.getMin(),
        margins.getMax(),
        -mostUnder,
        scores.stream().mapToDouble(margin).filter(points -> points >= -mostUnder).count(),
        scores.size());
  }

  /** A value is its own weight, so that Larder and the yardsticks count the same bytes. */
  private static double larder(Requests requests, long budget) {
    Properties settings = new Properties();
    settings.setProperty("larder.budget", Long.toString(budget));
    settings.setProperty("larder.shrink-under-pressure", "false");
    CachingProvider provider =
        Caching.getCachingProvider("dev.larder.jcache.LarderCachingProvider");
    try (CacheManager manager =
        provider.getCacheManager(
            URI.create("larder:budget"), provider.getDefaultClassLoader(), settings)) {
      List<Cache<Integer, Integer>> caches = new ArrayList<>();
      for (int i = 0; i < requests.caches; i++) {
        var configuration = new LarderConfiguration<Integer, Integer>();
        configuration.setWeigherFactory(() -> (key, bytes) -> bytes).setStoreByValue(false);
        caches.add(manager.createCache("cache" + i, configuration));
      }
      return requests.hitRatio(
          request -> {
            Cache<Integer, Integer> cache = caches.get(requests.cache[request]);
            boolean hit = cache.get(requests.key[request]) != null;
            if (!hit) {
              cache.put(requests.key[request], requests.bytes[request]);
            }
            return hit;
          });
    }
  }
}
