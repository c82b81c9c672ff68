package dev.larder.core.memory;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.larder.core.memory.HeapReading.Collection;

/**
 * The garbage that caches have made lately. Evicted entries are old, so a busy cache fills the old
 * generation faster than a partial collection empties it. That is no pressure unless it lasts. Not
 * thread-safe.
 */
final class Litter {
  private static final long HALF_LIFE = SECONDS.toNanos(1);
  private static final long LASTING = SECONDS.toNanos(2);

  /** Time alone takes no garbage away, so a long wait for a collection counts as this much. */
  private static final long LONGEST_INTERVAL = HALF_LIFE / 4;

  /** A heap that only rises has not been cleared out yet, however slowly the program runs. */
  private static final int FALLS_TO_LAST = 2;

  private final boolean collectorIsConcurrent;
  private double bytes;
  private long readAt;
  private boolean isHigh;
  private long highSince;
  private int fallsWhileHigh;
  private long lastSurvived;

  Litter(boolean collectorIsConcurrent) {
    this.collectorIsConcurrent = collectorIsConcurrent;
  }

  /** Returns what the reading proves, given the bytes that left the caches since the last one. */
  HeapReading discount(HeapReading heap, long dropped, long now) {
    long interval = Math.min(LONGEST_INTERVAL, Math.max(0, now - readAt));
    bytes = bytes * Math.pow(0.5, (double) interval / HALF_LIFE) + dropped;
    readAt = now;
    highSince = isHigh ? highSince : now;
    fallsWhileHigh = isHigh ? fallsWhileHigh + (heap.survived() <= lastSurvived ? 1 : 0) : 0;
    lastSurvived = heap.survived();
    isHigh = heap.fullness() >= PressurePolicy.HIGH;
    if (heap.collection() == Collection.FULL) {
      bytes = 0;
      return heap;
    }
    long litter = (long) bytes;
    if (heap.conclusive() && collectorIsConcurrent) {
      // A cycle takes all that was dead when it began.
      bytes = dropped / 2.0;
    }
    long used = heap.used();
    Collection collection = heap.collection();
    if (heap.showsPressure()) {
      long high = (long) Math.ceil(PressurePolicy.HIGH * heap.capacity());
      boolean lasts = now - highSince >= LASTING && fallsWhileHigh >= FALLS_TO_LAST;
      collection = used - litter >= high || lasts ? collection : Collection.YOUNG;
      used = Math.max(high, used - litter);
    }
    return new HeapReading(used, heap.capacity(), heap.survived(), heap.heap(), collection, litter);
  }
}
