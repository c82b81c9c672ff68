package dev.larder.core.store;

/** The recent mean time of a store's loads. Threads that race may lose a sample between them. */
final class LoadTime {
  private static final int LOADS_REMEMBERED = 64;

  /** A load that met a pause or a time-out counts as at most this many ordinary ones. */
  private static final int OUTLIER = 16;

  private volatile double meanNanos;
  private int loads;

  void record(long nanos) {
    double mean = meanNanos;
    double sample =
        Math.max(1, mean == 0 ? (double) nanos : Math.min((double) nanos, OUTLIER * mean));
    int samples = Math.min(LOADS_REMEMBERED, loads + 1);
    loads = samples;
    meanNanos = mean + (sample - mean) / samples;
  }

  /** Returns 0 before the first load. */
  long meanNanos() {
    return Math.round(meanNanos);
  }
}
