package dev.larder.core.adaptive;

import static dev.larder.core.adaptive.Regions.WINDOW;

/**
 * Steers the share of the cache's weight that belongs to the window.
 *
 * <p>A key that comes back soon after leaving a region would have been a hit had that region been a
 * little larger, so its miss moves the border in that region's favour, as in ARC. A key that comes
 * back later, but still within what the region could take from the other, moves it a little. That
 * finds gains which no small step would show. A key that no window could have kept counts against a
 * large one, or else a main region that has shrunk to nothing could never make its case again.
 */
final class WindowShare {
  private static final double INITIAL = 0.01;

  // Distances are shares of the cache, and steps are entries.
  private static final double NEAR = 0.1;
  private static final double NEAR_STEP = 4;
  private static final double FAR_STEP = 0.3;
  private static final double OUT_OF_REACH_STEP = 0.15;

  /** Evidence may pile up this far past either end, so that noise does not pull the border off. */
  private static final double SLACK = 0.05;

  private static final int TICKS_PER_TURNOVER = 1024;
  private static final int TIME_MASK = (1 << History.TIME_BITS) - 1;

  /** For each region, a clock that runs on the weight that leaves it. */
  private final double[] departed = new double[2];

  private double share = INITIAL;

  double get() {
    return Math.max(0, Math.min(1, share));
  }

  /** Notes that an entry with this share of the weight leaves, and returns its departure time. */
  int depart(int region, double entryShare) {
    departed[region] += entryShare * TICKS_PER_TURNOVER;
    if (departed[region] > TIME_MASK + 1) {
      departed[region] -= TIME_MASK + 1;
    }
    return (int) departed[region] & TIME_MASK;
  }

  /** Notes a miss, in a cache of so many entries, on a key that left a region at that time. */
  void cameBack(int region, int time, int entries) {
    double distance = (double) (((int) departed[region] - time) & TIME_MASK) / TICKS_PER_TURNOVER;
    double step = region == WINDOW ? stepForWindow(distance) : -step(distance, get());
    share = Math.max(-SLACK, Math.min(1 + SLACK, share + step / entries));
  }

  private double stepForWindow(double distance) {
    double room = 1 - get();
    return distance > room + NEAR ? -OUT_OF_REACH_STEP * get() : step(distance, room);
  }

  private static double step(double distance, double room) {
    return distance < NEAR ? NEAR_STEP : distance < room ? FAR_STEP : 0;
  }
}
