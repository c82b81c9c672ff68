package dev.larder.core.load;

import dev.larder.core.store.KeyWaits;
import dev.larder.core.time.Time;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One load of one key, and those who wait for it. It holds no lock on the key: a write outdates it
 * instead, and then its value goes to its callers but not into the cache.
 */
public final class Load<K, V> {
  /** Why a key is loaded. */
  enum Kind {
    MISS,
    /** For a caller that holds the key, and stores the value itself. */
    HELD,
    /** Asked for although the key may have a value. */
    RELOAD,
    REFRESH
  }

  /** Is called under no lock. */
  interface Waiter<V> {
    /** The value is known, though it may not be stored yet. */
    default void loaded(Outcome<V> outcome) {}

    /** The load is too old for newcomers to join, and may never end. */
    default void overdue() {}

    void ended(Outcome<V> outcome);
  }

  private final K key;
  private final int hashCode;
  final Kind kind;
  final long started;

  /** The thread that is at work on it. An asynchronous source has none while it is pending. */
  volatile @Nullable Thread runner;

  private volatile boolean outdated;
  private volatile @Nullable Permit permit;

  // Guarded by this object's monitor, under which no user code runs.
  private @Nullable Set<Waiter<V>> waiters;
  private boolean anchored;
  private boolean decided;
  private @Nullable Outcome<V> loaded;
  private @Nullable Outcome<V> outcome;
  private @Nullable Future<?> pending;
  private @Nullable Thread interruptible;
  private Time.@Nullable Alarm alarm;

  Load(K key, int hashCode, Kind kind, long started) {
    this.key = key;
    this.hashCode = hashCode;
    this.kind = kind;
    this.started = started;
  }

  public K key() {
    return key;
  }

  /** Returns the key's hash code as it was at the start. */
  public int keyHashCode() {
    return hashCode;
  }

  /** Returns what a waiter depends on, who may want the value alone and not its storing. */
  KeyWaits.Awaited asAwaited(boolean untilStored) {
    return new KeyWaits.Awaited() {
      @Override
      public Object key() {
        return key;
      }

      @Override
      public @Nullable Thread holder() {
        return untilStored || !isDecided() ? runner : null;
      }
    };
  }

  /** Whether its value may be stored. Ask while the key is held. */
  public boolean mayStore(boolean keyHasValue) {
    return !outdated && (!keyHasValue || kind == Kind.RELOAD || kind == Kind.REFRESH);
  }

  public boolean isRefresh() {
    return kind == Kind.REFRESH;
  }

  /** Returns the permit under which the source was asked. */
  public @Nullable Permit permit() {
    return permit;
  }

  void permitted(Permit permit) {
    this.permit = permit;
  }

  void outdate() {
    outdated = true;
  }

  boolean runsOnThisThread() {
    return Thread.currentThread().equals(runner);
  }

  /** Keeps the load going when its last waiter leaves. */
  synchronized void anchor() {
    anchored = true;
  }

  /** Adds a waiter, and tells it at once what it has missed. */
  void add(Waiter<V> waiter) {
    Outcome<V> known;
    Outcome<V> last;
    synchronized (this) {
      known = loaded;
      last = outcome;
      if (last == null) {
        waiters = waiters == null ? new LinkedHashSet<>() : waiters;
        waiters.add(waiter);
      }
    }
    if (last != null) {
      waiter.ended(last);
    } else if (known != null) {
      waiter.loaded(known);
    }
  }

  /** Returns true if nobody wants the load any more; the caller has then {@link #decide}d it. */
  synchronized boolean leave(Waiter<V> waiter) {
    return waiters != null && waiters.remove(waiter) && waiters.isEmpty() && !anchored && decide();
  }

  /**
   * Returns true to the one thread that is to end the load: its source's, a timer's or a caller's.
   */
  synchronized boolean decide() {
    boolean first = !decided;
    decided = true;
    return first;
  }

  synchronized boolean isDecided() {
    return decided;
  }

  synchronized @Nullable Outcome<V> outcome() {
    return outcome;
  }

  /** Sets the load's one alarm. */
  synchronized void setAlarm(Supplier<Time.Alarm> setter) {
    if (alarm == null && outcome == null) {
      alarm = setter.get();
    }
  }

  /** Notes the source's future, to be cancelled if the load is or has been given up. */
  void awaits(Future<?> future) {
    synchronized (this) {
      pending = future;
      if (!decided) {
        return;
      }
    }
    future.cancel(false);
  }

  /** Says whether the runner is a thread of the cache's own, which may be interrupted. */
  synchronized void setInterruptible(boolean allowed) {
    interruptible = allowed ? Thread.currentThread() : null;
  }

  void stopSource() {
    Future<?> future;
    synchronized (this) {
      future = pending;
      if (interruptible != null) {
        interruptible.interrupt();
      }
    }
    if (future != null) {
      future.cancel(false);
    }
  }

  void announceLoaded(Outcome<V> known) {
    List<Waiter<V>> told;
    synchronized (this) {
      loaded = known;
      told = listed();
    }
    told.forEach(waiter -> waiter.loaded(known));
  }

  /** Frees the alarm, so that a waiter or a permit that comes just after this can set it again. */
  void announceOverdue() {
    cancelAlarm();
    listed().forEach(Waiter::overdue);
  }

  void announceEnd(Outcome<V> last) {
    List<Waiter<V>> told;
    runner = null;
    synchronized (this) {
      outcome = last;
      told = listed();
      waiters = null;
      cancelAlarm();
    }
    told.forEach(waiter -> waiter.ended(last));
  }

  private synchronized void cancelAlarm() {
    if (alarm != null) {
      alarm.cancel();
      alarm = null;
    }
  }

  private synchronized List<Waiter<V>> listed() {
    return waiters == null ? List.of() : List.copyOf(waiters);
  }
}
