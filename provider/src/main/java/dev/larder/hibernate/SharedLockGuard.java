package dev.larder.hibernate;

import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Guards a read-write region that nodes share, on a server that may lose any entry at any time.
 *
 * <p>Hibernate gets an entry, decides, and puts, under a lock that only one JVM knows. So a put is
 * taken here for what it means (lock, unlock, or offer a row) and applied to whatever the server
 * holds by then, in one atomic step.
 *
 * <p>A row never goes into an empty key, since that may have been emptied of a newer write. It only
 * replaces a released lock, which is put there first if need be, and only if that lock is unchanged
 * and no write to the row can have ended since the reader began. A writer ends by replacing the
 * entry, whatever it is. So a stale row either fails to get in, or goes before {@code commit}
 * returns. All that is stored for a row is of Hibernate's own classes, which any node can read.
 */
final class SharedLockGuard extends RegionGuard {
  /**
   * What this thread's last get found, on which Hibernate based its put. A plain array, since a
   * class of Larder's would keep Larder loaded for as long as the thread lives.
   */
  private static final ThreadLocal<long[]> LAST_GET = ThreadLocal.withInitial(() -> new long[3]);

  private static final int TIME = 0;
  private static final int HOLDERS = 1;
  private static final int IDENTITY = 2;

  // In place of a number of holders.
  private static final long NOTHING = Long.MIN_VALUE;
  private static final long ROW = Long.MIN_VALUE + 1;

  private final LastWrite lastWrite;
  private final Sightings releasedLocks = new Sightings();

  /** False for good in a cache that is not Hibernate's, which keeps the use of its near copies. */
  private volatile boolean isReadWrite;

  /** No row that this node inserts is older. */
  private volatile long openedAt;

  SharedLockGuard(Hibernate hibernate, Region region) {
    super(hibernate, region);
    lastWrite = new LastWrite(hibernate, region);
  }

  @Override
  void expectLocks() {
    isReadWrite = true;
  }

  @Override
  void open() {
    if (openedAt == 0) {
      lastWrite.time();
      openedAt = hibernate.now();
    }
  }

  @Override
  public @Nullable Object get(Object key) {
    Object value = isReadWrite ? null : region.get(key);
    if (isReadWrite || (value != null && isWatched(value))) {
      // A near copy could outlive another node's commit.
      value = region.read(key);
    } else if (value != null) {
      return value;
    }
    LockState lock = hibernate.stateOf(value);
    long now = hibernate.now();
    if (lock != null && lock.holders() <= 0) {
      releasedLocks.note(key, lock, now);
    }
    boolean isEmpty = value == null || (lock != null && lock.isVacancy());
    long[] found = LAST_GET.get();
    found[TIME] = now;
    found[HOLDERS] = isEmpty ? NOTHING : lock == null ? ROW : lock.holders();
    found[IDENTITY] = lock == null ? 0 : lock.identity();
    return isEmpty ? null : value;
  }

  @Override
  public boolean contains(Object key) {
    return isReadWrite ? get(key) != null : region.contains(key);
  }

  @Override
  public void put(Object key, Object value) {
    if (!isWatched(value)) {
      region.put(key, value);
      return;
    }
    long[] found = LAST_GET.get().clone();
    LockState lock = hibernate.stateOf(value);
    if (lock == null) {
      putRow(key, value, found);
    } else if (lock.holders() > (lock.identity() == found[IDENTITY] ? found[HOLDERS] : 0)) {
      lock(key, lock);
    } else {
      unlock(key, lock.identity(), null);
    }
  }

  /** Hibernate clears a region after a bulk update, which takes no locks. */
  @Override
  public void clear() {
    if (!isReadWrite) {
      region.clear();
      return;
    }
    // A reader that has not seen this write has put its vacancy in time for the clear to find it.
    lastWrite.announce();
    region.clear();
    lastWrite.announce();
  }

  private boolean isWatched(Object value) {
    boolean isWatched = hibernate.isItem(value) || hibernate.isLock(value);
    if (isWatched) {
      isReadWrite = true;
    }
    return isWatched;
  }

  /** A loaded row is dated by its transaction's start, and a written one after Hibernate's get. */
  private void putRow(Object key, Object row, long[] found) {
    long date = hibernate.dateOf(row);
    if (date < found[TIME]) {
      offer(key, row, date, found[HOLDERS] == ROW);
    } else if (found[HOLDERS] == NOTHING) {
      // Nothing tells when an insert was committed, so it gets as long as any transaction.
      offer(key, row, Math.max(openedAt, date - hibernate.lockTimeout()), false);
    } else {
      unlock(key, found[IDENTITY], row);
    }
  }

  private void lock(Object key, LockState lock) {
    region.update(
        key,
        value -> {
          LockState other = hibernate.stateOf(value);
          return hibernate.lockOf(
              other != null && other.isHeldAt(hibernate.now())
                  ? other.joinedUntil(lock.timeout())
                  : lock.heldByOne());
        });
  }

  /** Ends a write, and stores its row if no one else has had the lock or written meanwhile. */
  private void unlock(Object key, long identity, @Nullable Object row) {
    lastWrite.announce();
    Object left =
        region.update(
            key,
            value -> {
              LockState lock = hibernate.stateOf(value);
              long now = hibernate.now();
              if (lock == null) {
                return newVacancy();
              } else if (lock.holders() > 1) {
                return hibernate.lockOf(lock.leftByOne());
              } else if (row != null && lock.identity() == identity && !lock.isContended()) {
                return row;
              }
              return hibernate.lockOf(lock.released(now, now + hibernate.lockTimeout()));
            });
    LockState lock = hibernate.stateOf(left);
    if (lock != null && lock.holders() == 0) {
      releasedLocks.note(key, lock, hibernate.now());
    }
  }

  /**
   * Stores a row that was read no earlier than {@code began}, unless it may be stale. The lock that
   * is left otherwise lets the next reader in, however often other rows are written.
   *
   * @param outdatesRow whether Hibernate has found the cached row to be of an older version
   */
  private void offer(Object key, Object row, long began, boolean outdatesRow) {
    LockState lock =
        hibernate.stateOf(
            region.update(
                key,
                value ->
                    value == null || (outdatesRow && !hibernate.isLock(value))
                        ? newVacancy()
                        : value));
    if (lock == null || lock.isHeldAt(began)) {
      return;
    }
    if (unchangedSince(key, lock) < began || lastWrite.time() < began) {
      region.update(key, value -> lock.equals(hibernate.stateOf(value)) ? row : value);
      releasedLocks.forget(key);
    }
  }

  /** Another node's time is trusted only to within a lock's timeout. */
  private long unchangedSince(Object key, LockState lock) {
    long dated = lock.holders() > 0 ? lock.timeout() : lock.releasedAt() + hibernate.lockTimeout();
    return Math.min(dated, releasedLocks.note(key, lock, hibernate.now()));
  }

  private Object newVacancy() {
    long now = hibernate.now();
    long id = ThreadLocalRandom.current().nextLong();
    return hibernate.lockOf(LockState.vacancy(id, now, now + hibernate.lockTimeout()));
  }
}
