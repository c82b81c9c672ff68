package dev.larder.core.store;

import java.util.List;

/**
 * What one cache has of its budget, and what it would do with more or less. Ratios run from 0 to 1
 * and are estimates from recent traffic.
 *
 * @param bytes what the cache holds
 * @param share those bytes as a part of the budget in force
 * @param reservedBytes what other caches cannot take from it at present
 * @param hitRatio the hit ratio with the bytes that it holds
 * @param gain what another tenth of the budget would add to that ratio
 * @param loadNanos the mean time of a load, or 0 if Larder has run none
 * @param curve the hit ratio at each tenth of the budget, or nothing before any traffic
 */
public record BudgetShare(
    long bytes,
    double share,
    long reservedBytes,
    double hitRatio,
    double gain,
    long loadNanos,
    List<Point> curve) {
  /** The hit ratio that the cache would have with so many bytes. */
  public record Point(long bytes, double hitRatio) {}
}
