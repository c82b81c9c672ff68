package dev.larder.core.expiry;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.larder.core.store.Expiring;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a cache is told about time. Durations are in nanoseconds, and {@link Expiring#NEVER} if they
 * are not set.
 *
 * @param idleLimit a limit after access that applies beside the rule
 * @param jitter the largest share by which a lifetime is shortened
 */
public record Timing(
    LifetimeRule rule,
    long idleLimit,
    long refreshAfter,
    long staleIfError,
    long loadTimeout,
    double jitter) {
  /** Nothing expires. */
  public static final Timing NONE =
      new Timing(LifetimeRule.Fixed.of(NEVER, NEVER), NEVER, NEVER, NEVER, NEVER, 0);

  /** Returns the fixed limit after a write, or never. */
  public long afterWrite() {
    return rule instanceof LifetimeRule.Fixed fixed && fixed.afterRead() == LifetimeRule.UNCHANGED
        ? fixed.afterCreation()
        : NEVER;
  }

  /** Returns the fixed limit after a read or a write, or never. */
  public long afterAccess() {
    return rule instanceof LifetimeRule.Fixed fixed && fixed.afterRead() != LifetimeRule.UNCHANGED
        ? fixed.afterRead()
        : idleLimit;
  }

  public Timing withLimits(long afterWrite, long afterAccess) {
    return new Timing(
        LifetimeRule.Fixed.of(afterWrite, afterAccess),
        afterWrite == NEVER ? NEVER : afterAccess,
        refreshAfter,
        staleIfError,
        loadTimeout,
        jitter);
  }

  /** Converts a duration, with null and all that is too long to count meaning for ever. */
  public static long nanosOf(@Nullable Duration duration) {
    return duration == null ? NEVER : NANOSECONDS.convert(duration);
  }

  /** Adds a duration to a time, without overflow. */
  public static long after(long now, long nanos) {
    return nanos >= NEVER - now ? NEVER : now + nanos;
  }
}
