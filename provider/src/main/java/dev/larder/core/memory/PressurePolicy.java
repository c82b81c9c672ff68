package dev.larder.core.memory;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

/**
 * Decides from readings of the heap what share of the budget the caches may use. Not thread-safe.
 *
 * <p>Both ways it aims at the same point: the size at which the caches would leave the heap {@link
 * #TARGET} full. It shrinks only above {@link #HIGH} and grows only below {@link #LOW}, so neither
 * move can cause the other, and under steady pressure the share comes to rest.
 *
 * <p>A heap that is full of garbage may see no old collection for hours, and so give no sign that
 * the pressure has gone. After a long silence the policy therefore tries one step up, and waits
 * twice as long the next time if that proves wrong.
 */
final class PressurePolicy {
  static final double HIGH = 0.85;
  static final double TARGET = 0.75;
  static final double LOW = 0.70;
  static final double CRITICAL = 0.95;
  static final float FLOOR = 1 / 16f;
  static final float STEP = 1 / 8f;

  /** One high reading may be a burst, or the first of several partial collections. */
  private static final int HIGH_READINGS_TO_SHRINK = 3;

  private static final long STEP_INTERVAL = SECONDS.toNanos(2);
  private static final long SHORTEST_SILENCE = MINUTES.toNanos(1);
  private static final long LONGEST_SILENCE = MINUTES.toNanos(32);

  private float share = 1;
  private int highReadings;
  private long changedAt;
  private long concludedAt;
  private long silenceToTry = SHORTEST_SILENCE;
  private boolean trying;
  private long cachedBeforeShrinking;

  /**
   * Returns the share from now on.
   *
   * @param cached the bytes that the caches hold
   * @param budget the bytes that they may hold with no pressure
   */
  float next(HeapReading heap, long cached, long budget, long now) {
    if (heap.conclusive()) {
      concludedAt = now;
    }
    if (heap.fullness() < HIGH) {
      highReadings = 0;
    } else if (heap.conclusive()) {
      highReadings++;
      if (highReadings >= HIGH_READINGS_TO_SHRINK || heap.fullness() >= CRITICAL) {
        // What was just evicted still fills the heap, and must not be asked for a second time.
        boolean justShrunk = cachedBeforeShrinking > 0 && now - changedAt < STEP_INTERVAL;
        cachedBeforeShrinking = justShrunk ? Math.max(cached, cachedBeforeShrinking) : cached;
        shrink(Math.max(FLOOR, fitting(heap, cachedBeforeShrinking, budget)), now);
      }
      return share;
    }
    if (share == 1) {
      return share;
    }
    if (heap.fullness() < LOW && now - changedAt >= STEP_INTERVAL) {
      trying = false;
      silenceToTry = SHORTEST_SILENCE;
      grow(Math.min(share + STEP, fitting(heap, cached, budget)), now);
    } else if (now - concludedAt >= silenceToTry && now - changedAt >= silenceToTry) {
      trying = true;
      grow(share + STEP, now);
    }
    return share;
  }

  private static float fitting(HeapReading heap, long cached, long budget) {
    return (float) ((cached + (TARGET - heap.fullness()) * heap.capacity()) / budget);
  }

  private void shrink(float to, long now) {
    highReadings = 0;
    if (to < share) {
      if (trying) {
        trying = false;
        silenceToTry = Math.min(LONGEST_SILENCE, 2 * silenceToTry);
      }
      share = to;
      changedAt = now;
    }
  }

  private void grow(float to, long now) {
    if (to > share) {
      share = Math.min(1, to);
      cachedBeforeShrinking = 0;
      changedAt = now;
    }
  }
}
