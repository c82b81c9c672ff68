package dev.larder.hibernate;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Guards a read-write region. A writer replaces a row's entry by a soft lock, and after its commit
 * by a released lock or the new row. Each of the three turns away a reader that comes to cache the
 * old row, but only while it is in the cache.
 *
 * <p>So held locks are also kept here, and of the other two the time of the release. Keys share
 * those times by hash, which keeps the memory fixed and can only turn away a row that was fresh.
 */
final class LockGuard implements RegionGuard {
  private static final int SLOTS = 1024;
  private static final int FIRST_PURGE = 256;

  /** When this thread last missed. Hibernate looks a key up just before each put. */
  private static final ThreadLocal<Long> LAST_MISS = ThreadLocal.withInitial(() -> 0L);

  private final Hibernate hibernate;
  private final Map<Object, Object> heldLocks = new ConcurrentHashMap<>();
  private final AtomicLong cleared = new AtomicLong();

  /** Empty until the first lock, and so for good in a cache that is not Hibernate's. */
  private final AtomicReference<@Nullable AtomicLongArray> releases = new AtomicReference<>();

  private volatile int purgeAt = FIRST_PURGE;

  LockGuard(Hibernate hibernate) {
    this.hibernate = hibernate;
  }

  @Override
  public boolean watches(Object value) {
    return hibernate.isItem(value) || hibernate.isLock(value);
  }

  @Override
  public @Nullable Object admit(Object key, Object value, boolean present) {
    if (hibernate.isLock(value)) {
      if (hibernate.isHeld(value)) {
        hold(key, value);
      } else {
        release(key);
      }
      return value;
    }
    boolean stale = mayBeStale(key, value, present);
    if (heldLocks.containsKey(key)) {
      release(key);
    }
    return stale ? null : value;
  }

  @Override
  public @Nullable Object recall(Object key) {
    if (releases.get() == null) {
      return null;
    }
    LAST_MISS.set(hibernate.now());
    return heldLocks.get(key);
  }

  /** Hibernate clears a region after a bulk update, which takes no locks. */
  @Override
  public void clearing() {
    cleared.accumulateAndGet(hibernate.now(), Math::max);
  }

  private boolean mayBeStale(Object key, Object item, boolean present) {
    AtomicLongArray times = releases.get();
    long released = times == null ? 0 : times.get(slotOf(key));
    if (hibernate.predates(item, Math.max(released, cleared.get()))) {
      return true;
    }
    // An inserted row is dated after its look-up, which says nothing of when it was committed. An
    // update may have come in between, so it gets as long as Hibernate gives any transaction.
    return released != 0
        && !present
        && !heldLocks.containsKey(key)
        && !hibernate.predates(item, LAST_MISS.get())
        && hibernate.predates(item, released + hibernate.lockTimeout());
  }

  private void hold(Object key, Object lock) {
    releaseTimes();
    heldLocks.put(key, lock);
    if (heldLocks.size() >= purgeAt) {
      purge();
    }
  }

  private void release(Object key) {
    noteRelease(key);
    heldLocks.remove(key);
  }

  /** Forgets the locks that timed out, whose transactions may never end. */
  private void purge() {
    for (Object candidate : heldLocks.keySet()) {
      heldLocks.computeIfPresent(
          candidate,
          (key, lock) -> {
            if (hibernate.isHeld(lock)) {
              return lock;
            }
            noteRelease(key);
            return null;
          });
    }
    purgeAt = Math.max(FIRST_PURGE, 2 * heldLocks.size());
  }

  private void noteRelease(Object key) {
    releaseTimes().accumulateAndGet(slotOf(key), hibernate.now(), Math::max);
  }

  private AtomicLongArray releaseTimes() {
    AtomicLongArray times;
    while ((times = releases.get()) == null) {
      releases.compareAndSet(null, new AtomicLongArray(SLOTS));
    }
    return times;
  }

  private static int slotOf(Object key) {
    int hash = key.hashCode();
    return (hash ^ (hash >>> 16)) & (SLOTS - 1);
  }
}
