package dev.larder.core.memory;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

/**
 * Decides from readings of the heap how many bytes all caches together may hold. Not thread-safe.
 *
 * <p>Both ways it aims at the same point: the size at which the caches would leave the heap {@link
 * #TARGET} full. It shrinks only above {@link #HIGH} and grows only below {@link #LOW}, so neither
 * move can cause the other, and under steady pressure the allowance comes to rest.
 *
 * <p>A heap that is full of garbage may see no old collection for hours, and so give no sign that
 * the pressure has gone. After a long silence the policy therefore tries one step up, and waits
 * twice as long the next time if that proves wrong.
 */
final class PressurePolicy {
  static final long UNLIMITED = Long.MAX_VALUE;

  static final double HIGH = 0.85;
  static final double TARGET = 0.75;
  static final double LOW = 0.70;
  static final double CRITICAL = 0.95;

  /** The share of the heap for caches whose bounds ask for more than it has. */
  static final double RATION = 0.375;

  private static final int STEPS = 8;

  /** One high reading may be a burst, or the first of several partial collections. */
  private static final int HIGH_READINGS_TO_SHRINK = 3;

  private static final long STEP_INTERVAL = SECONDS.toNanos(2);
  private static final long SHORTEST_SILENCE = MINUTES.toNanos(1);
  private static final long LONGEST_SILENCE = MINUTES.toNanos(32);

  private long allowance = UNLIMITED;
  private long oldCapacity = Long.MAX_VALUE;
  private int highReadings;
  private int criticalReadings;
  private long changedAt;
  private long concludedAt;
  private long silenceToTry = SHORTEST_SILENCE;
  private boolean trying;
  private long cachedBeforeShrinking;

  long allowance() {
    return allowance;
  }

  /** Tells whether the heap has stayed all but full, whatever was evicted. */
  boolean isDesperate() {
    return criticalReadings >= HIGH_READINGS_TO_SHRINK;
  }

  /**
   * Takes a reading.
   *
   * @param cached the bytes that the caches hold
   * @param wanted the bytes that they would hold with no pressure
   * @param isExplained whether a cache is already giving up what may have filled the heap
   */
  void update(HeapReading heap, long cached, long wanted, boolean isExplained, long now) {
    oldCapacity = heap.capacity();
    if (heap.conclusive()) {
      concludedAt = now;
      criticalReadings = heap.fullness() >= CRITICAL ? criticalReadings + 1 : 0;
    }
    if (heap.fullness() < HIGH) {
      highReadings = 0;
      criticalReadings = 0;
    } else if (heap.conclusive()) {
      if ((!isExplained || isDesperate())
          && (++highReadings >= HIGH_READINGS_TO_SHRINK || criticalReadings > 0)) {
        // What was just evicted still fills the heap, and must not be asked for a second time.
        boolean justShrunk = cachedBeforeShrinking > 0 && now - changedAt < STEP_INTERVAL;
        cachedBeforeShrinking = justShrunk ? Math.max(cached, cachedBeforeShrinking) : cached;
        shrink(Math.min(fitting(heap, cachedBeforeShrinking), ration(heap.heap())), now);
      }
      return;
    }
    if (allowance == UNLIMITED) {
      return;
    }
    long step = Math.max(1, Math.min(wanted, ration(heap.heap())) / STEPS);
    if (heap.fullness() < LOW && now - changedAt >= STEP_INTERVAL) {
      trying = false;
      silenceToTry = SHORTEST_SILENCE;
      long fitting = fitting(heap, cached);
      grow(step, wanted <= fitting ? wanted : Math.min(fitting, ration(heap.heap())), wanted, now);
    } else if (now - concludedAt >= silenceToTry && now - changedAt >= silenceToTry) {
      trying = true;
      grow(step, wanted <= LOW * heap.capacity() ? wanted : ration(heap.heap()), wanted, now);
    }
  }

  /** Acts on the caches' own figures, which need no collection to tell them from garbage. */
  void checkOverrun(long cached, long heap, long now) {
    if (cached > Math.min(TARGET * heap, (double) oldCapacity)) {
      shrink(ration(heap), now);
    }
  }

  private static long ration(long heap) {
    return (long) (RATION * heap);
  }

  private static long fitting(HeapReading heap, long cached) {
    return Math.max(0, cached + (long) (TARGET * heap.capacity()) - heap.used());
  }

  private void shrink(long to, long now) {
    highReadings = 0;
    if (to < allowance) {
      if (trying) {
        trying = false;
        silenceToTry = Math.min(LONGEST_SILENCE, 2 * silenceToTry);
      }
      allowance = to;
      changedAt = now;
    }
  }

  private void grow(long step, long ceiling, long wanted, long now) {
    long to = Math.min(allowance + step, ceiling);
    if (to > allowance || to >= wanted) {
      allowance = to >= wanted ? UNLIMITED : to;
      cachedBeforeShrinking = 0;
      changedAt = now;
    }
  }
}
