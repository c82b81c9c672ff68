package dev.larder.core.expiry;

import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.core.store.Expiring;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** Content that needs more than a deadline: a limit on its age, or a time to be refreshed. */
public final class Aged extends Expiring {
  /** In place of a time to refresh: a reader has asked for that already. */
  private static final long TAKEN = NEVER - 1;

  private static final AtomicLongFieldUpdater<Aged> REFRESH_AT =
      AtomicLongFieldUpdater.newUpdater(Aged.class, "refreshAt");

  /** No read moves the deadline past this. */
  private volatile long latestDeadline;

  /** Whether the deadline was given with the value, so that the rule has no say. */
  private final boolean ownLifetime;

  private volatile long refreshAt;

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

  void setLatestDeadline(long latestDeadline) {
    this.latestDeadline = latestDeadline;
  }

  public boolean hasOwnLifetime() {
    return ownLifetime;
  }

  public long refreshAt() {
    return refreshAt;
  }

  /** Returns true to the one caller who is to have the value refreshed now. */
  public boolean takeRefresh(long now) {
    long due = refreshAt;
    return due <= now && REFRESH_AT.compareAndSet(this, due, TAKEN);
  }

  public boolean awaitsRefresh(long now) {
    long due = refreshAt;
    return due <= now || due == TAKEN;
  }

  /** Gives a refresh back that was taken and did not replace the value. */
  public void refreshAgainAt(long time) {
    refreshAt = time;
  }

  @Override
  public int overheadBytes() {
    return super.overheadBytes() + 3 * Long.BYTES;
  }
}
