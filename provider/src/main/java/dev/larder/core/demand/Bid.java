package dev.larder.core.demand;

/**
 * The sizes that a cache has a use for, and what each is worth. Both rise, and the first size is
 * the one that it gets in any case.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record Bid(long[] bytes, double[] worth) {
  /** Returns what each byte adds between two of the sizes. */
  public double slope(int from, int to) {
    return (worth[to] - worth[from]) / (bytes[to] - bytes[from]);
  }
}
