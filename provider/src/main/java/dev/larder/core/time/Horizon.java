package dev.larder.core.time;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * A time that has certainly not come, so that a hit on an entry due later than that need not read
 * the clock, which costs several times what the rest of the hit does.
 *
 * <p>When a reader asks for it, the timer thread sets the horizon some seconds ahead, and withdraws
 * it long before. Readers never set it, so one that stalls misleads nobody. It can be wrong only if
 * the timer thread, which runs no user code, is held up for the whole difference, and then only
 * until that thread runs. An idle cache keeps no timer going.
 */
final class Horizon {
  /** Runs a short task after a delay, or rejects it. */
  @FunctionalInterface
  interface Timer {
    void after(long nanos, Runnable task);
  }

  private static final long UNKNOWN = Long.MAX_VALUE;
  private static final long LEASE_NANOS = SECONDS.toNanos(1);
  private static final long AHEAD_NANOS = SECONDS.toNanos(15);

  private final LongSupplier clock;
  private final Timer timer;
  private final AtomicBoolean asked = new AtomicBoolean();
  private volatile long horizon = UNKNOWN;

  /** Made in advance, so that running out of memory cannot leave a horizon standing. */
  private final Runnable withdrawal = this::withdraw;

  Horizon(LongSupplier clock, Timer timer) {
    this.clock = clock;
    this.timer = timer;
  }

  boolean isBeyond(long deadline) {
    long known = horizon;
    if (known == UNKNOWN && deadline != UNKNOWN) {
      ask();
    }
    return deadline >= known;
  }

  /** Sends readers back to the clock. Whoever stops the timer must call this afterwards. */
  void withdraw() {
    horizon = UNKNOWN;
    asked.set(false);
  }

  private void ask() {
    if (!asked.get() && asked.compareAndSet(false, true)) {
      scheduleOrWithdraw(0, this::lease);
    }
  }

  private void lease() {
    horizon = clock.getAsLong() + AHEAD_NANOS;
    scheduleOrWithdraw(LEASE_NANOS, withdrawal);
  }

  private void scheduleOrWithdraw(long delay, Runnable task) {
    boolean scheduled = false;
    try {
      timer.after(delay, task);
      scheduled = true;
    } catch (RejectedExecutionException closed) {
      // Without a timer, every reader goes by the clock.
    } finally {
      if (!scheduled) {
        withdraw();
      }
    }
  }
}
