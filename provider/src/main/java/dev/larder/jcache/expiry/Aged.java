package dev.larder.jcache.expiry;

import dev.larder.core.store.Expiring;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** Content that needs more than a deadline: a limit on its age, or a time to be refreshed. */
public final class Aged extends Expiring {
  private static final AtomicLongFieldUpdater<Aged> REFRESH_AT =
      AtomicLongFieldUpdater.newUpdater(Aged.class, "refreshAt");

  /** No read moves the deadline past this. */
  final long latestDeadline;

  /** Whether the deadline was given with the value, so that the policy has no say. */
  final boolean ownLifetime;

  volatile long refreshAt;

  public Aged(
      Object value, long deadline, long latestDeadline, boolean ownLifetime, long refreshAt) {
    super(value, deadline);
    this.latestDeadline = latestDeadline;
    this.ownLifetime = ownLifetime;
    this.refreshAt = refreshAt;
  }

  public long latestDeadline() {
    return latestDeadline;
  }

  public boolean hasOwnLifetime() {
    return ownLifetime;
  }

  public long refreshAt() {
    return refreshAt;
  }

  /** Returns true to the one caller who is to refresh the value now. */
  boolean takeRefresh(long now) {
    long due = refreshAt;
    return due <= now && REFRESH_AT.compareAndSet(this, due, NEVER);
  }
}
