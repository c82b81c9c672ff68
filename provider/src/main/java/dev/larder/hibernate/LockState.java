package dev.larder.hibernate;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What one of Hibernate's soft locks says. Every change to a lock gives an unequal state.
 *
 * @param source with {@code id}, tells its owner that the lock is its own
 * @param timeout when the lock stops counting, even if it is held
 * @param holders how many transactions hold it
 * @param isContended whether more than one has held it, so that none knows the row's last state
 * @param releasedAt when the last holder let go
 */
record LockState(
    UUID source, long id, long timeout, int holders, boolean isContended, long releasedAt) {
  private static final UUID NO_OWNER = new UUID(0, 0);

  /** Returns a released lock that no one has held, which only marks a key as empty. */
  static LockState vacancy(long id, long now, long timeout) {
    return new LockState(NO_OWNER, id, timeout, 0, true, now);
  }

  boolean isVacancy() {
    return source.equals(NO_OWNER) && holders == 0;
  }

  boolean isHeldAt(long time) {
    return holders > 0 && time <= timeout;
  }

  long identity() {
    return source.getLeastSignificantBits() + id;
  }

  LockState heldByOne() {
    return new LockState(source, id, timeout, 1, isContended, releasedAt);
  }

  LockState joinedUntil(long laterTimeout) {
    return new LockState(
        source, id, Math.max(timeout, laterTimeout), holders + 1, true, releasedAt);
  }

  LockState leftByOne() {
    return new LockState(source, id, timeout, holders - 1, true, releasedAt);
  }

  LockState released(long now, long laterTimeout) {
    return new LockState(source, id, laterTimeout, 0, true, now);
  }

  /** Written out, since the JDK's own for a record can keep that record's loader alive. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LockState that
        && source.equals(that.source)
        && id == that.id
        && timeout == that.timeout
        && holders == that.holders
        && isContended == that.isContended
        && releasedAt == that.releasedAt;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(identity());
  }
}
