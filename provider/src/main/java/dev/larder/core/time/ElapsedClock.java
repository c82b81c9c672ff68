package dev.larder.core.time;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;

/**
 * Elapsed nanoseconds, with the time that the machine spent asleep.
 *
 * <p>The monotonic clock stops in a suspended or snapshotted machine, and the wall clock does not.
 * So readers compare the two a few times a second, and what the wall clock has gained is added for
 * good. What it loses is ignored. No other thread is relied on, since that may be frozen too.
 */
final class ElapsedClock implements LongSupplier {
  private static final long COMPARISON_INTERVAL = MILLISECONDS.toNanos(250);

  /** A smaller gain may be the wall clock's coarseness, or a pause between the two readings. */
  private static final long LEAST_SLEEP = MILLISECONDS.toNanos(50);

  static final ElapsedClock SYSTEM = new ElapsedClock(System::nanoTime, System::currentTimeMillis);

  private record Comparison(long monotonic, long wallMillis, long slept) {}

  private final LongSupplier monotonic;
  private final LongSupplier wallMillis;
  private final AtomicReference<Comparison> last;

  ElapsedClock(LongSupplier monotonic, LongSupplier wallMillis) {
    this.monotonic = monotonic;
    this.wallMillis = wallMillis;
    last = new AtomicReference<>(readBoth());
  }

  @Override
  public long getAsLong() {
    long now = monotonic.getAsLong();
    Comparison known = requireNonNull(last.get());
    return now - known.monotonic < COMPARISON_INTERVAL ? now + known.slept : compare(known);
  }

  private long compare(Comparison known) {
    Comparison fresh = readBoth();
    long gained =
        MILLISECONDS.toNanos(fresh.wallMillis - known.wallMillis)
            - (fresh.monotonic - known.monotonic);
    long slept = known.slept + (gained >= LEAST_SLEEP ? gained : 0);
    last.compareAndSet(known, new Comparison(fresh.monotonic, fresh.wallMillis, slept));
    return fresh.monotonic + requireNonNull(last.get()).slept;
  }

  private Comparison readBoth() {
    while (true) {
      long before = monotonic.getAsLong();
      long wall = wallMillis.getAsLong();
      long after = monotonic.getAsLong();
      if (after - before < LEAST_SLEEP / 4) {
        return new Comparison(after, wall, 0);
      }
    }
  }
}
