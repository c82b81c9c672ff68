package dev.larder.jcache.thread;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A time that has certainly not come, so that a hit on an entry due later than that need not read
 * the clock, which costs several times what the rest of the hit does.
 *
 * <p>A reader sets the horizon some seconds ahead, and the timer thread, which runs no user code,
 * withdraws it long before. So it can be wrong only just after the whole process has been frozen
 * for that long, until the timer thread gets to run. An idle cache keeps no timer going.
 */
final class Horizon {
  private static final long UNKNOWN = Long.MAX_VALUE;
  private static final long LEASE_NANOS = SECONDS.toNanos(1);
  private static final long AHEAD_NANOS = SECONDS.toNanos(15);

  private final AtomicLong horizon = new AtomicLong(UNKNOWN);
  private final Time time;
  private final ScheduledExecutorService timer;

  Horizon(Time time, ScheduledExecutorService timer) {
    this.time = time;
    this.timer = timer;
  }

  boolean isBeyond(long deadline) {
    long known = horizon.get();
    if (known == UNKNOWN && deadline != UNKNOWN) {
      renew();
    }
    return deadline >= known;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task cannot fail.
  private void renew() {
    if (horizon.compareAndSet(UNKNOWN, time.now() + AHEAD_NANOS)) {
      boolean leased = false;
      try {
        timer.schedule(() -> horizon.set(UNKNOWN), LEASE_NANOS, NANOSECONDS);
        leased = true;
      } catch (RejectedExecutionException closed) {
        // Without a timer, every reader goes by the clock.
      } finally {
        if (!leased) {
          horizon.set(UNKNOWN);
        }
      }
    }
  }
}
