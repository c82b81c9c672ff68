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

  private final boolean collectorIsConcurrent;
  private double bytes;
  private long readAt;
  private boolean isHigh;
  private long highSince;

  Litter(boolean collectorIsConcurrent) {
    this.collectorIsConcurrent = collectorIsConcurrent;
  }

  /** Returns what the reading proves, given the bytes that left the caches since the last one. */
  HeapReading discount(HeapReading heap, long dropped, long now) {
    bytes = bytes * Math.pow(0.5, (double) Math.max(0, now - readAt) / HALF_LIFE) + dropped;
    readAt = now;
    highSince = isHigh ? highSince : now;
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
      collection =
          used - litter >= high || now - highSince >= LASTING ? collection : Collection.YOUNG;
      used = Math.max(high, used - litter);
    }
    return new HeapReading(used, heap.capacity(), heap.survived(), heap.heap(), collection, litter);
  }
}
