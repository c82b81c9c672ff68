package dev.larder.examples.replay.report;

import java.util.List;

/**
 * What a replay found. Hit ratios are in percent.
 *
 * @param runs one for each size and policy, by rising size
 * @param curve the estimated hit ratio of LRU, by rising size
 */
public record Results(String trace, long requests, List<Run> runs, List<Point> curve) {
  /** What one cache did. */
  public record Run(
      long entries, String policy, double hitRatio, long evictions, double requestsPerSecond) {}

  /** The hit ratio at one size. */
  public record Point(long entries, double hitRatio) {}
}
