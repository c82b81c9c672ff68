package dev.larder.benchmarks.budget;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** What exact LRU caches would hit, worked out from the depth of each request in their order. */
final class Yardsticks {
  /** Splits are tried in steps of one such part of the budget. */
  private static final int STEPS = 2_000;

  private Yardsticks() {}

  /** Returns the hit ratio of one LRU order across all the caches. */
  static double oneLru(Requests requests, long budget) {
    return requests.percent(hitsByStep(requests, budget, request -> true)[STEPS]);
  }

  /** Returns the hit ratio of the fixed split that does best on the counted requests. */
  static double bestSplit(Requests requests, long budget) {
    long[] best = new long[STEPS + 1];
    for (int i = 0; i < requests.caches; i++) {
      int cache = i;
      long[] hits = hitsByStep(requests, budget, request -> requests.cache[request] == cache);
      for (int steps = STEPS; steps >= 0; steps--) {
        for (int own = 1; own <= steps; own++) {
          best[steps] = Math.max(best[steps], best[steps - own] + hits[own]);
        }
      }
    }
    return requests.percent(best[STEPS]);
  }

  /** Returns the hits of a cache of each size that gets the chosen requests. */
  private static long[] hitsByStep(Requests requests, long budget, IntPredicate chosen) {
    long[] hits = new long[STEPS + 1];
    int[] lastUse = new int[requests.length];
    // A Fenwick tree of each key's bytes, at the time of its last use.
    long[] tree = new long[requests.length + 1];
    long total = 0;
    int time = 0;
    for (int request = 0; request < requests.length; request++) {
      if (!chosen.test(request)) {
        continue;
      }
      int bytes = requests.bytes[request];
      int last = lastUse[requests.key[request]];
      if (last == 0) {
        total += bytes;
      } else {
        long depth = total - sumUpTo(tree, last - 1);
        if (depth <= budget && requests.counts(request)) {
          hits[(int) ((depth * STEPS + budget - 1) / budget)]++;
        }
        add(tree, last, -bytes);
      }
      lastUse[requests.key[request]] = ++time;
      add(tree, time, bytes);
    }
    Arrays.parallelPrefix(hits, Long::sum);
    return hits;
  }

  private static long sumUpTo(long[] tree, int time) {
    long sum = 0;
    for (int i = time; i > 0; i -= Integer.lowestOneBit(i)) {
      sum += tree[i];
    }
    return sum;
  }

  private static void add(long[] tree, int time, int bytes) {
    for (int i = time; i < tree.length; i += Integer.lowestOneBit(i)) {
      tree[i] += bytes;
    }
  }
}
