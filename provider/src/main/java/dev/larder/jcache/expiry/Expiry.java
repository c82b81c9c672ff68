package dev.larder.jcache.expiry;

import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.store.Expiring;
import dev.larder.core.time.Time;
import dev.larder.jcache.integration.Interrupts;
import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** Gives a cache's content its deadlines. An eternal cache's content stays bare, and clockless. */
public final class Expiry {
  /** As a lifetime: there is none of the entry's own, and the policy decides. */
  public static final long BY_POLICY = -1;

  private static final long UNCHANGED = -1;

  /** A read leaves a deadline alone that it would move by less than this, and this share. */
  private static final long SLACK_NANOS = 1_000_000;

  private static final int SLACK_SHARE = 1024;

  private final String cacheName;
  private final ExpiryPolicy policy;
  private final Time time;
  private final boolean eternal;
  private final boolean policyIgnoresReads;
  private final long refreshAfter;

  /** Set only beside a limit after writing; by itself, the policy expresses it. */
  private final long idleLimit;

  private final AtomicBoolean warned = new AtomicBoolean();

  public Expiry(
      String cacheName, ExpiryPolicy policy, CacheSettings settings, boolean loads, Time time) {
    this.cacheName = cacheName;
    this.policy = policy;
    this.time = time;
    eternal = policy instanceof EternalExpiryPolicy;
    policyIgnoresReads =
        eternal || policy instanceof CreatedExpiryPolicy || policy instanceof ModifiedExpiryPolicy;
    refreshAfter = loads ? nanosOf(settings.get(Setting.REFRESH_AFTER)) : NEVER;
    idleLimit =
        settings.get(Setting.EXPIRE_AFTER_WRITE) == null
            ? NEVER
            : nanosOf(settings.get(Setting.EXPIRE_AFTER_ACCESS));
  }

  /** Converts a duration, with null and all that is too long to count meaning for ever. */
  public static long nanosOf(java.time.@Nullable Duration duration) {
    return duration == null ? NEVER : TimeUnit.NANOSECONDS.convert(duration);
  }

  /** Whether content that is given no lifetime of its own is stored bare. */
  public boolean isOff() {
    return eternal && refreshAfter == NEVER;
  }

  public boolean refreshes() {
    return refreshAfter != NEVER;
  }

  /** Whether the policy is one of JCache's own, and lets every new entry live for a while. */
  public boolean isPredictable() {
    boolean stock =
        policyIgnoresReads
            || policy instanceof AccessedExpiryPolicy
            || policy instanceof TouchedExpiryPolicy;
    return stock && ask(ExpiryPolicy::getExpiryForCreation, NEVER) > 0;
  }

  /** Whether a write gets the same deadline whatever it replaces. */
  public boolean writesAlike() {
    return eternal
        || ((policy instanceof ModifiedExpiryPolicy || policy instanceof TouchedExpiryPolicy)
            && isPredictable());
  }

  public long now() {
    return time.now();
  }

  public boolean isExpired(Object content) {
    return content instanceof Expiring expiring
        && !time.isFarOff(expiring.deadline())
        && expiring.deadline() <= time.now();
  }

  /**
   * Returns the content for a value that is being written.
   *
   * @param replaced the live content that it replaces
   * @param lifetime nanoseconds, or {@link #BY_POLICY}
   * @return null for a new entry that would be expired at once
   */
  public @Nullable Object forWrite(Object value, @Nullable Object replaced, long lifetime) {
    if (lifetime == BY_POLICY && isOff()) {
      return value;
    }
    boolean own = lifetime != BY_POLICY;
    boolean afresh = replaced == null || (replaced instanceof Aged aged && aged.ownLifetime);
    if (!own) {
      lifetime =
          afresh
              ? ask(ExpiryPolicy::getExpiryForCreation, NEVER)
              : ask(ExpiryPolicy::getExpiryForUpdate, UNCHANGED);
    }
    if (lifetime == 0 && replaced == null) {
      return null;
    }
    long now = time.now();
    long deadline =
        lifetime == UNCHANGED && replaced != null
            ? Expiring.deadlineOf(replaced)
            : after(now, lifetime);
    return content(value, deadline, own, now);
  }

  /** Returns the content for a value whose deadline is already settled. */
  public Object content(Object value, long deadline, boolean ownLifetime, long now) {
    long refreshAt = after(now, refreshAfter);
    if (ownLifetime) {
      return new Aged(value, deadline, deadline, true, refreshAt);
    } else if (idleLimit != NEVER) {
      return new Aged(value, Math.min(deadline, after(now, idleLimit)), deadline, false, refreshAt);
    } else if (refreshAt != NEVER) {
      return new Aged(value, deadline, NEVER, false, refreshAt);
    }
    return new Expiring(value, deadline);
  }

  /** Whether a read can move a deadline or start a refresh. */
  public boolean watchesReads() {
    return !policyIgnoresReads || idleLimit != NEVER || refreshAfter != NEVER;
  }

  /** Returns the deadline that live content should have after being read now. */
  public long deadlineAfterRead(Expiring content, long now) {
    long deadline = content.deadline();
    long latest = NEVER;
    if (content instanceof Aged aged) {
      if (aged.ownLifetime) {
        return deadline;
      }
      latest = aged.latestDeadline;
    }
    long lifetime;
    if (idleLimit != NEVER) {
      lifetime = idleLimit;
    } else {
      lifetime = policyIgnoresReads ? UNCHANGED : ask(ExpiryPolicy::getExpiryForAccess, UNCHANGED);
    }
    if (lifetime == UNCHANGED) {
      return deadline;
    }
    long moved = Math.min(latest, after(now, lifetime));
    // Every reader of a hot entry writing to it would cost far more than the read.
    boolean negligible =
        moved >= deadline && moved - deadline < Math.min(SLACK_NANOS, lifetime / SLACK_SHARE);
    return negligible ? deadline : moved;
  }

  /** Returns true to the one reader who is to start refreshing this content. */
  public boolean takeRefresh(Expiring content, long now) {
    return content instanceof Aged aged && aged.takeRefresh(now);
  }

  /** Lets content whose refresh failed be tried again after another interval. */
  public void postponeRefresh(Expiring content) {
    if (content instanceof Aged aged) {
      aged.refreshAt = after(time.now(), refreshAfter);
    }
  }

  private long ask(Function<ExpiryPolicy, @Nullable Duration> question, long fallback) {
    Duration duration;
    try {
      duration = question.apply(policy);
    } catch (Throwable failure) {
      Interrupts.restoreAfter(failure);
      // The specification has the operation go on with a default.
      System.getLogger(Expiry.class.getName())
          .log(
              warned.getAndSet(true) ? Level.DEBUG : Level.WARNING,
              "The expiry policy of cache '" + cacheName + "' failed",
              failure);
      return fallback;
    }
    if (duration == null) {
      return fallback;
    }
    return duration.isEternal()
        ? NEVER
        : duration.getTimeUnit().toNanos(duration.getDurationAmount());
  }

  private static long after(long now, long lifetime) {
    return lifetime >= NEVER - now ? NEVER : now + lifetime;
  }
}
