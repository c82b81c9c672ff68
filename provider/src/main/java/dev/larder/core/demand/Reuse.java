package dev.larder.core.demand;

import java.util.Arrays;

/**
 * What share of a cache's reads would hit with each number of bytes.
 *
 * <p>Reads are counted by the depth of their key, in steps that grow with its square root: under a
 * hundredth of the budget at its far end, and far finer for a small cache. The curve changes only
 * with the cache's own reads, so a cache that wakes up is still known for what it was.
 */
final class Reuse {
  private static final int STEPS_PER_LIMIT = 256;
  private static final int MOST_STEPS = 2 * STEPS_PER_LIMIT;

  /** However long they took, a few reads say little. */
  private static final double MOST_SECONDS_PER_READ = 0.01;

  private final Forecast hitRatios = new Forecast(1);

  // Since the last digest: the reads by step, and all of them.
  private float[] counts = new float[1];
  private double reads;

  /** The depth at which the first step ends. */
  private double unit;

  Reuse(long limit) {
    unit = unitFor(limit);
  }

  /** Counts reads, whether or not any size would hit them. */
  void countReads(double number) {
    reads += number;
  }

  /** Says of some of the reads that they need so many bytes to hit. */
  void countDepth(long depth, double number) {
    int step = stepOf(depth);
    if (step >= counts.length) {
      if (step >= MOST_STEPS) {
        return;
      }
      int last = counts.length - 1;
      counts = Arrays.copyOf(counts, step + 8);
      hitRatios.rearrange(counts.length, index -> Math.min(last, index));
    }
    counts[step] += (float) number;
  }

  /** Brings the curve up to date. */
  void digest(double readsPerSpan, double seconds) {
    if (reads == 0) {
      return;
    }
    float hits = 0;
    for (int step = 0; step < counts.length; step++) {
      hits += counts[step];
      counts[step] = (float) (hits / reads);
    }
    hitRatios.observe(
        counts, reads / readsPerSpan, Math.min(seconds, reads * MOST_SECONDS_PER_READ));
    Arrays.fill(counts, 0);
    reads = 0;
  }

  /** Keeps the steps in proportion to the limit. Call it straight after {@link #digest}. */
  void rescale(long limit) {
    double stretch = Math.sqrt(unitFor(limit) / unit);
    if (limit > 0 && (stretch > 1.5 || stretch < 1 / 1.5)) {
      int last = counts.length - 1;
      unit = unitFor(limit);
      counts = new float[(int) Math.min(MOST_STEPS, counts.length / stretch + 1)];
      hitRatios.rearrange(
          counts.length, step -> (int) Math.max(0, Math.min(last, (step + 1) * stretch - 1)));
    }
  }

  boolean isKnown() {
    return hitRatios.isKnown();
  }

  int steps() {
    return counts.length;
  }

  int stepOf(long depth) {
    return (int) Math.sqrt(Math.max(0, depth - 1) / unit);
  }

  /** Returns the depth at which a step ends. */
  long bytesAt(int step) {
    return (long) Math.ceil(unit * (step + 1) * (step + 1));
  }

  /** Returns the hit ratio at the end of a step. Sampling may put it a little over 1. */
  double hitRatioAt(int step) {
    return hitRatios.get(Math.min(step, counts.length - 1));
  }

  private static double unitFor(long limit) {
    return (double) Math.max(1, limit) / (STEPS_PER_LIMIT * STEPS_PER_LIMIT);
  }
}
