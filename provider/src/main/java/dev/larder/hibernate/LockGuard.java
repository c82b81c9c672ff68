package dev.larder.hibernate;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Guards a read-write region. A writer replaces a row's entry by a soft lock, and after its commit
 * by a released lock or the new row. Each of the three turns away a reader that comes to cache the
 * old row, but only while it is in the cache.
 *
 * <p>So held locks are also kept here, and of the other two the time of the release.
 */
final class LockGuard extends RegionGuard {
  private static final int FIRST_PURGE = 256;

  /** When this thread last missed. Hibernate looks a key up just before each put. */
  private static final ThreadLocal<Long> LAST_MISS = ThreadLocal.withInitial(() -> 0L);

  private record Held(Object lock, long since) {}

  private final Map<Object, Held> heldLocks = new ConcurrentHashMap<>();
  private final RecentWrites writes;
  private final Clears clears = new Clears();

  /** False for good in a cache that is not Hibernate's, whose misses then cost nothing more. */
  private volatile boolean hasSeenLocks;

  private volatile int purgeAt = FIRST_PURGE;

  LockGuard(Hibernate hibernate, Region region) {
    super(hibernate, region);
    this.writes = new RecentWrites(hibernate.lockTimeout());
  }

  @Override
  public @Nullable Object get(Object key) {
    Object value = region.get(key);
    if (value != null || !hasSeenLocks) {
      return value;
    }
    LAST_MISS.set(hibernate.now());
    Held held = heldLocks.get(key);
    return held == null ? null : held.lock();
  }

  @Override
  public void put(Object key, Object value) {
    if (hibernate.isItem(value) || hibernate.isLock(value)) {
      region.write(key, (stored, present) -> admit(stored, value, present));
    } else {
      region.put(key, value);
    }
  }

  @Override
  public void clear() {
    clears.add(hibernate.now());
    region.clear();
  }

  /** Returns null for a row that may be stale. What it was meant to replace is older still. */
  private @Nullable Object admit(Object key, Object value, boolean present) {
    if (hibernate.isLock(value)) {
      if (isHeld(value)) {
        hold(key, value);
      } else {
        release(key);
      }
      return value;
    }
    boolean stale = mayBeStale(key, hibernate.dateOf(value), present);
    if (heldLocks.containsKey(key)) {
      release(key);
    }
    return stale ? null : value;
  }

  private boolean mayBeStale(Object key, long date, boolean present) {
    long cleared = clears.last();
    long written = writes.last(key, hibernate.now());
    if (date < Math.max(written, cleared)) {
      return true;
    }
    Held held = heldLocks.get(key);
    if (held != null) {
      // An updated row is dated after its commit, and a bulk update may have come in between.
      return cleared > held.since();
    }
    // So is an inserted row, and its update may have come in between. Nothing tells when it was
    // committed, so it gets as long as Hibernate gives any transaction.
    boolean isInserted = !present && date > LAST_MISS.get();
    return isInserted && written > clears.idleAt() && date < written + hibernate.lockTimeout();
  }

  private boolean isHeld(Object lock) {
    LockState state = hibernate.stateOf(lock);
    return state != null && state.isHeldAt(hibernate.now());
  }

  private void hold(Object key, Object lock) {
    hasSeenLocks = true;
    heldLocks.put(key, new Held(lock, hibernate.now()));
    if (heldLocks.size() >= purgeAt) {
      purge();
    }
  }

  private void release(Object key) {
    hasSeenLocks = true;
    writes.add(key, hibernate.now());
    heldLocks.remove(key);
  }

  /** Forgets the locks that timed out, whose transactions may never end. */
  private void purge() {
    for (Object candidate : heldLocks.keySet()) {
      heldLocks.computeIfPresent(
          candidate,
          (key, held) -> {
            if (isHeld(held.lock())) {
              return held;
            }
            writes.add(key, hibernate.now());
            return null;
          });
    }
    purgeAt = Math.max(FIRST_PURGE, 2 * heldLocks.size());
  }
}
