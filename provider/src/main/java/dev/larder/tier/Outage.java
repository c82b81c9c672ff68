package dev.larder.tier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.larder.core.log.Warning;
import dev.larder.core.time.Background;
import dev.larder.spi.Backend;
import dev.larder.spi.Change;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a cache going while its back end is away, under {@code second-level-failure = bypass}.
 *
 * <p>The first failure ends all use of the back end. Keys written meanwhile are remembered, and the
 * back end is used again only after they have been removed from it, so no old value comes back.
 * Past a bound they are forgotten, and the whole cache is cleared instead.
 */
final class Outage {
  static final int MOST_KEYS = 10_000;
  private static final long MOST_KEY_BYTES = 4 << 20;
  private static final int REMOVALS_PER_CALL = 256;
  private static final long RETRY_NANOS = MILLISECONDS.toNanos(200);

  /** No encoded key is a single byte, so reading this one disturbs nothing. */
  private static final byte[] PROBE = {0};

  private final String cacheName;
  private final Backend backend;
  private final boolean bypasses;
  private final Background background;
  private final Runnable cleared;
  private final Warning failing = Warning.everyMinute(Outage.class);

  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean away;
  private Set<ByteBuffer> undelivered = new HashSet<>();
  private long undeliveredBytes;
  private boolean mustClear;
  private boolean closed;

  /** What is being delivered just now, which closing must not overlook. */
  private Set<ByteBuffer> paying = Set.of();

  private boolean payingAll;

  /** Runs {@code cleared} whenever it has cleared the back end. */
  Outage(
      String cacheName,
      Backend backend,
      boolean bypasses,
      Background background,
      Runnable cleared) {
    this.cacheName = cacheName;
    this.backend = backend;
    this.bypasses = bypasses;
    this.background = background;
    this.cleared = cleared;
  }

  boolean isAway() {
    return away;
  }

  /** Returns the exception for an operation that cannot do without the back end. */
  CacheException refusal(@Nullable Throwable cause) {
    return new CacheException(
        "Cache '"
            + cacheName
            + "' cannot run a conditional operation while its second level is away",
        cause);
  }

  /** Returns a call's result, or null if the back end is bypassed. */
  <T> @Nullable T ask(Supplier<T> call) {
    if (away) {
      return null;
    }
    try {
      return call.get();
    } catch (CacheException failure) {
      failed(failure, List.of());
      return null;
    }
  }

  /** Makes changes to these keys, or returns null and has the keys removed later. */
  <T> @Nullable T change(List<byte[]> keys, Supplier<T> call) {
    if (away && putOff(keys)) {
      return null;
    }
    try {
      return call.get();
    } catch (CacheException failure) {
      failed(failure, keys);
      return null;
    }
  }

  /** Runs a step of emptying the back end, or returns null and has that cleared later. */
  <T> @Nullable T empty(Supplier<T> step) {
    if (away && putOff(null)) {
      return null;
    }
    try {
      return step.get();
    } catch (CacheException failure) {
      failed(failure, null);
      return null;
    }
  }

  /** Tries once more to deliver what is owed, and says so if that fails. */
  void close() {
    lock.lock();
    try {
      closed = true;
      takeBackPayment(false);
      if (mustClear || !undelivered.isEmpty()) {
        deliver(undelivered, mustClear);
      }
    } catch (CacheException failure) {
      System.getLogger(Outage.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "Cache '%s' closes with changes that its second level never got. That may serve old values: clear the cache."
                  .formatted(cacheName),
              failure);
    } finally {
      lock.unlock();
    }
  }

  /** Null stands for all keys. Returns false if the back end has just come back. */
  private boolean putOff(@Nullable Collection<byte[]> keys) {
    lock.lock();
    try {
      if (away) {
        owe(keys);
      }
      return away;
    } finally {
      lock.unlock();
    }
  }

  private void failed(CacheException failure, @Nullable Collection<byte[]> keys) {
    if (!bypasses) {
      throw failure;
    }
    lock.lock();
    try {
      owe(keys);
      if (!away) {
        away = true;
        // A server that is merely full takes removals, and is back at once.
        retryIn(0);
      }
    } finally {
      lock.unlock();
    }
    failing.say(
        () -> "Cache '" + cacheName + "' goes without its second level until that answers again",
        failure);
  }

  private void owe(@Nullable Collection<byte[]> keys) {
    if (keys != null && !mustClear) {
      for (byte[] key : keys) {
        undeliveredBytes += undelivered.add(ByteBuffer.wrap(key)) ? key.length : 0;
      }
    }
    if (keys == null || undelivered.size() > MOST_KEYS || undeliveredBytes > MOST_KEY_BYTES) {
      mustClear = true;
      undelivered = new HashSet<>();
      undeliveredBytes = 0;
    }
  }

  private void retryIn(long nanos) {
    try {
      background.after(nanos, this::recover);
    } catch (RejectedExecutionException managerClosed) {
      closed = true;
    }
  }

  /** Works the debt off while writers go on, and only its last part while they wait. */
  private void recover() {
    boolean recovered = false;
    try {
      if (!isClosed()) {
        backend.read(PROBE);
        settleDebt();
        lock.lock();
        try {
          settleDebt();
          away = false;
          recovered = true;
        } finally {
          lock.unlock();
        }
      }
    } catch (RuntimeException stillAway) {
      // The next try follows.
    } finally {
      if (!recovered && !isClosed()) {
        retryIn(RETRY_NANOS);
      }
    }
  }

  private boolean isClosed() {
    lock.lock();
    try {
      return closed;
    } finally {
      lock.unlock();
    }
  }

  private void settleDebt() {
    Set<ByteBuffer> keys;
    boolean all;
    lock.lock();
    try {
      keys = undelivered;
      all = mustClear;
      paying = keys;
      payingAll = all;
      undelivered = new HashSet<>();
      undeliveredBytes = 0;
      mustClear = false;
    } finally {
      lock.unlock();
    }
    boolean paid = false;
    try {
      deliver(keys, all);
      paid = true;
    } finally {
      lock.lock();
      try {
        takeBackPayment(paid);
      } finally {
        lock.unlock();
      }
    }
  }

  private void takeBackPayment(boolean paid) {
    if (!paid) {
      owe(payingAll ? null : paying.stream().map(ByteBuffer::array).toList());
    }
    paying = Set.of();
    payingAll = false;
  }

  @SuppressWarnings("ByteBufferBackingArray") // Each wraps a whole array.
  private void deliver(Set<ByteBuffer> keys, boolean all) {
    if (all) {
      backend.clear();
      cleared.run();
    }
    List<Change> removals = keys.stream().map(key -> Change.remove(key.array())).toList();
    for (int from = 0; from < removals.size(); from += REMOVALS_PER_CALL) {
      backend.writeAll(removals.subList(from, Math.min(removals.size(), from + REMOVALS_PER_CALL)));
    }
  }
}
