package dev.larder.core.adaptive;

import static dev.larder.core.adaptive.Regions.WINDOW;

/**
 * Steers the share of the cache's weight that belongs to the window.
 *
 * <p>A key that comes back soon after leaving a region would have been a hit had that region been a
 * little larger, so its miss moves the border in that region's favour, as in ARC. A key that comes
 * back later, but still within what the region could take from the other, moves it a little. A key
 * that not even LRU would have kept counts against a large window, or else a main region that has
 * shrunk to nothing could never make its case again.
 *
 * <p>Such small steps can settle where no small step gains and yet LRU is better. So while LRU is
 * clearly ahead, the window only grows.
 */
final class WindowShare {
  static final double INITIAL = 0.01;

  // Distances are shares of the cache, and steps are entries.
  private static final double NEAR = 0.1;
  private static final double NEAR_STEP = 4;
  private static final double FAR_STEP = 0.3;
  private static final double CATCH_UP_STEP = 2;
  private static final double OUT_OF_REACH_STEP = 0.15;

  /** Evidence may pile up this far past either end, so that noise does not pull the border off. */
  private static final double SLACK = 0.05;

  private static final int TICKS_PER_TURNOVER = 256;
  private static final int TIME_MASK = (1 << History.TIME_BITS) - 1;

  /** For each region, a clock that runs on the weight that leaves it. */
  private final double[] departed = new double[2];

  private final LruShadow lru;
  private double share = INITIAL;

  WindowShare(LruShadow lru) {
    this.lru = lru;
  }

  double get() {
    return Math.max(0, Math.min(1, share));
  }

  void set(double share) {
    this.share = share;
  }

  /** Notes that an entry with this share of the weight leaves, and returns its departure time. */
  int depart(int region, double entryShare) {
    departed[region] += entryShare * TICKS_PER_TURNOVER;
    if (departed[region] > TIME_MASK + 1) {
      departed[region] -= TIME_MASK + 1;
    }
    return (int) departed[region] & TIME_MASK;
  }

  /** Notes a miss, in a cache of so many entries, on the key of a history record. */
  void cameBack(long record, int entries) {
    share = Math.max(-SLACK, Math.min(1 + SLACK, share + step(record, entries) / entries));
  }

  private double step(long record, int entries) {
    int region = History.region(record);
    int ticksSince = ((int) departed[region] - History.time(record)) & TIME_MASK;
    boolean isNear = ticksSince < NEAR * TICKS_PER_TURNOVER;
    boolean lruHits = lru.surelyHolds(History.lastUse(record));
    if (lru.isAhead(entries)) {
      return lruHits ? CATCH_UP_STEP : 0;
    }
    if (region == WINDOW) {
      return lruHits ? (isNear ? NEAR_STEP : FAR_STEP) : -OUT_OF_REACH_STEP * get();
    }
    if (isNear) {
      return -NEAR_STEP;
    }
    return ticksSince < get() * TICKS_PER_TURNOVER ? -FAR_STEP : 0;
  }
}
