package dev.larder.jcache.expiry;

import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.core.store.Store;
import dev.larder.core.time.Time;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Removes a store's entries when they are due, with one alarm and one sweep at a time. */
public final class Sweeper {
  /** Waiting this much longer lets one sweep take all that falls due close together. */
  private static final long GATHER_NANOS = 10_000_000;

  private final Store<?, ?> store;
  private final Time time;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile long earliest = NEVER;
  private Time.@Nullable Alarm alarm;
  private boolean sweeping;
  private boolean closed;

  public Sweeper(Store<?, ?> store, Time time) {
    this.store = store;
    this.time = time;
  }

  /** Makes sure of a sweep soon after this deadline, which the store must already know. */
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

  public void close() {
    lock.lock();
    try {
      closed = true;
      setAlarm();
    } finally {
      lock.unlock();
    }
  }

  private void setAlarm() {
    if (alarm != null) {
      alarm.cancel();
    }
    boolean wanted = !closed && !sweeping && earliest < NEVER - GATHER_NANOS;
    alarm = wanted ? time.at(earliest + GATHER_NANOS, this::sweep) : null;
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
      next =
          store.expire(
              next,
              claim -> {
                claim.remove(dev.larder.core.store.RemovalCause.EXPIRED);
                claim.report();
              });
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
