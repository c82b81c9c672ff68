package dev.larder.core.expiry;

import static dev.larder.core.expiry.LifetimeRule.UNCHANGED;
import static dev.larder.core.expiry.Timing.after;
import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.core.store.Expiring;
import dev.larder.core.time.Time;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Gives a cache's content its deadlines. An eternal cache's content stays bare, and clockless. */
public final class Lifetimes {
  /** As a lifetime: there is none of the entry's own, and the rule decides. */
  public static final long BY_RULE = -1;

  /** A read leaves a deadline alone that it would move by less than this, and this share. */
  private static final long SLACK_NANOS = 1_000_000;

  private static final int SLACK_SHARE = 1024;

  /** Only the lengths of its limits change, so what the flags say of it stays true. */
  private volatile Timing timing;

  private final Time time;
  private final boolean off;
  private final boolean refreshes;
  private final boolean readsMoveDeadlines;

  public Lifetimes(Timing timing, Time time) {
    this.timing = timing;
    this.time = time;
    refreshes = timing.refreshAfter() != NEVER;
    readsMoveDeadlines =
        !(timing.rule() instanceof LifetimeRule.Fixed fixed)
            || fixed.afterRead() != UNCHANGED
            || timing.idleLimit() != NEVER;
    off =
        timing.rule() instanceof LifetimeRule.Fixed constant
            && constant.afterCreation() == NEVER
            && constant.afterUpdate() == UNCHANGED
            && !readsMoveDeadlines
            && !refreshes;
  }

  public Timing timing() {
    return timing;
  }

  public Time time() {
    return time;
  }

  public long now() {
    return time.now();
  }

  /** Whether content that is given no lifetime of its own is stored bare. */
  public boolean isOff() {
    return off;
  }

  public boolean refreshes() {
    return refreshes;
  }

  public boolean keepsStale() {
    return timing.staleIfError() != NEVER;
  }

  /** Whether the rule is known in advance, and lets every new entry live for a while. */
  public boolean isPredictable() {
    return timing.rule() instanceof LifetimeRule.Fixed fixed && fixed.afterCreation() > 0;
  }

  /** Whether a write gets the same deadline whatever it replaces. */
  public boolean writesAlike() {
    return timing.rule() instanceof LifetimeRule.Fixed fixed
        && fixed.afterCreation() > 0
        && (fixed.afterUpdate() == fixed.afterCreation() || fixed.afterCreation() == NEVER);
  }

  /** Returns how long a new entry lives if it is left alone, if that is known, or else never. */
  public long usualLifetime() {
    return timing.rule() instanceof LifetimeRule.Fixed fixed && fixed.afterCreation() > 0
        ? Math.min(fixed.afterCreation(), timing.idleLimit())
        : NEVER;
  }

  /** Whether a look-up finds the content. */
  public boolean isLive(@Nullable Object content) {
    return content instanceof Expiring expiring
        ? !(content instanceof Stale) && expiring.deadline() > time.now()
        : content != null;
  }

  /**
   * Returns the content for a value that is being written.
   *
   * @param replaced the live content that it replaces
   * @param lifetime nanoseconds, or {@link #BY_RULE}
   * @return null for a new entry that would be expired at once
   */
  public @Nullable Object forWrite(Object value, @Nullable Object replaced, long lifetime) {
    if (lifetime == BY_RULE && off) {
      return value;
    }
    boolean own = lifetime != BY_RULE;
    if (!own) {
      boolean afresh = replaced == null || (replaced instanceof Aged aged && aged.hasOwnLifetime());
      lifetime = afresh ? timing.rule().afterCreation() : timing.rule().afterUpdate();
    }
    if (lifetime == 0 && replaced == null) {
      return null;
    }
    long now = time.now();
    long deadline =
        lifetime == UNCHANGED && replaced != null
            ? Expiring.deadlineOf(replaced)
            : after(now, jittered(lifetime, null));
    return content(value, deadline, own, now);
  }

  /** Returns the content for a value whose deadline is already settled. */
  public Object content(Object value, long deadline, boolean ownLifetime, long now) {
    long refreshAt = after(now, timing.refreshAfter());
    if (ownLifetime) {
      return new Aged(value, deadline, deadline, true, refreshAt);
    } else if (timing.idleLimit() != NEVER) {
      long idleAt = after(now, jittered(timing.idleLimit(), null));
      return new Aged(value, Math.min(deadline, idleAt), deadline, false, refreshAt);
    } else if (refreshAt != NEVER) {
      return new Aged(value, deadline, NEVER, false, refreshAt);
    }
    return new Expiring(value, deadline);
  }

  public boolean readsMoveDeadlines() {
    return readsMoveDeadlines;
  }

  /** Returns the deadline that live content should have after being read now. */
  public long deadlineAfterRead(Expiring content, long now) {
    long deadline = content.deadline();
    long latest = NEVER;
    if (content instanceof Aged aged) {
      if (aged.hasOwnLifetime()) {
        return deadline;
      }
      latest = aged.latestDeadline();
    }
    Timing limits = timing;
    long lifetime = limits.idleLimit() != NEVER ? limits.idleLimit() : limits.rule().afterRead();
    if (lifetime == UNCHANGED) {
      return deadline;
    }
    long moved = Math.min(latest, after(now, jittered(lifetime, content)));
    // Every reader of a hot entry writing to it would cost far more than the read.
    boolean negligible =
        moved >= deadline && moved - deadline < Math.min(SLACK_NANOS, lifetime / SLACK_SHARE);
    return negligible ? deadline : moved;
  }

  /** Gives the limits other lengths. Follow it with {@link #retime} for all live content. */
  public void change(Timing changed) {
    Timing old = timing;
    if ((old.afterWrite() == NEVER) != (changed.afterWrite() == NEVER)
        || (old.afterAccess() == NEVER) != (changed.afterAccess() == NEVER)) {
      throw new IllegalArgumentException("A running cache cannot gain or lose a limit");
    }
    timing = changed;
  }

  /**
   * Moves the deadlines that content got under earlier limits. Its last write and use are not
   * stored, so they are worked out from those deadlines, and where in doubt taken to be early.
   */
  public void retime(Expiring content, Timing before) {
    if (content instanceof Aged aged && aged.hasOwnLifetime()) {
      return;
    }
    long now = time.now();
    long written = 0;
    long latest = NEVER;
    if (before.afterWrite() != NEVER) {
      Aged both = before.afterAccess() != NEVER && content instanceof Aged aged ? aged : null;
      long ends = both == null ? content.deadline() : both.latestDeadline();
      written = Math.max(0, Math.min(now, ends - before.afterWrite()));
      latest = after(written, timing.afterWrite());
      if (both != null) {
        both.setLatestDeadline(latest);
      }
    }
    long deadline;
    long moved;
    do {
      deadline = content.deadline();
      long used = Math.max(written, Math.min(now, deadline - before.afterAccess()));
      moved = Math.min(latest, after(used, timing.afterAccess()));
    } while (!content.moveDeadline(deadline, moved));
  }

  /** Returns what may stand in for a failed load once this content has expired, if anything. */
  public @Nullable Stale leftoverOf(Expiring content, long stamp) {
    long graceEnds = after(content.deadline(), timing.staleIfError());
    return keepsStale() && graceEnds > time.now()
        ? new Stale(content.value(), graceEnds, stamp)
        : null;
  }

  /** All reads of one content draw the same lot, or they would move its deadline to and fro. */
  private long jittered(long lifetime, @Nullable Expiring read) {
    if (timing.jitter() == 0 || lifetime == NEVER || lifetime == 0) {
      return lifetime;
    }
    double lot =
        read == null
            ? ThreadLocalRandom.current().nextDouble()
            : (System.identityHashCode(read) & 0xFFFF) / 65536.0;
    return Math.max(1, lifetime - (long) (lifetime * timing.jitter() * lot));
  }
}
