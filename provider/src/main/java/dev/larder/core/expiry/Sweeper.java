package dev.larder.core.expiry;

import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.core.time.Time;
import java.lang.ref.WeakReference;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Ends a cache's entries when they are due, with one alarm and one sweep at a time. The alarm holds
 * the cache weakly, so that one which is dropped without being closed can be collected.
 */
public final class Sweeper {
  /** Ends the entries that are due by a time, and returns when to be called again. */
  @FunctionalInterface
  public interface Sweep {
    long upTo(long now);
  }

  /** Waiting this much longer lets one sweep take all that falls due close together. */
  private static final long GATHER_NANOS = 10_000_000;

  private final Sweep sweep;
  private final Time time;
  private final Runnable ring = weakly(new WeakReference<>(this));
  private final ReentrantLock lock = new ReentrantLock();
  private volatile long earliest = NEVER;
  private Time.@Nullable Alarm alarm;
  private boolean sweeping;
  private boolean closed;

  public Sweeper(Sweep sweep, Time time) {
    this.sweep = sweep;
    this.time = time;
  }

  /** Makes sure of a sweep soon after this deadline, which the cache must already know. */
  public void expect(long deadline) {
    if (deadline < earliest) {
      lock.lock();
      try {
        if (deadline < earliest) {
          earliest = deadline;
          setAlarm();
        }
      } finally {
        lock.unlock();
      }
    }
  }

  /** Sweeps on this thread if anything is due. */
  public void catchUp() {
    long due = earliest;
    if (due != NEVER && due <= time.now()) {
      sweep();
    }
  }

  public void close() {
    lock.lock();
    try {
      closed = true;
      setAlarm();
    } finally {
      lock.unlock();
    }
  }

  private static Runnable weakly(WeakReference<Sweeper> reference) {
    return () -> {
      Sweeper sweeper = reference.get();
      if (sweeper != null) {
        sweeper.sweep();
      }
    };
  }

  private void setAlarm() {
    if (alarm != null) {
      alarm.cancel();
    }
    boolean wanted = !closed && !sweeping && earliest < NEVER - GATHER_NANOS;
    alarm = wanted ? time.at(earliest + GATHER_NANOS, ring) : null;
  }

  private void sweep() {
    lock.lock();
    try {
      if (sweeping || closed) {
        return;
      }
      sweeping = true;
      earliest = NEVER;
    } finally {
      lock.unlock();
    }
    // If the sweep fails, the next one is due at once.
    long next = time.now();
    try {
      next = sweep.upTo(next);
    } finally {
      lock.lock();
      try {
        sweeping = false;
        earliest = Math.min(next, earliest);
        setAlarm();
      } finally {
        lock.unlock();
      }
    }
  }
}
