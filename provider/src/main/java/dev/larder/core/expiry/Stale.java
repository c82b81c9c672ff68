package dev.larder.core.expiry;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.larder.core.store.Expiring;

/**
 * What is left of an expired entry under {@code stale-if-error}. Only a failed load may answer with
 * it; for all else the key is absent. Its deadline is the end of that grace.
 */
public final class Stale extends Expiring {
  private static final long LONGEST_PAUSE = SECONDS.toNanos(30);

  private final long stamp;

  /** Zero until a load has failed. */
  private long pause;

  private long retryAt;

  /** The stamp tells a second level which write of the key this was. */
  public Stale(Object value, long graceEnds, long stamp) {
    super(value, graceEnds);
    this.stamp = stamp;
  }

  public long stamp() {
    return stamp;
  }

  /** Returns whether a caller may load. After a failure that is one caller for each pause. */
  public synchronized boolean takeRetry(long now) {
    if (pause != 0 && now < retryAt) {
      return false;
    }
    retryAt = now + pause;
    return true;
  }

  public synchronized void loadFailed(long now, long firstPause) {
    pause = pause == 0 ? firstPause : Math.min(LONGEST_PAUSE, 2 * pause);
    retryAt = now + pause;
  }
}
