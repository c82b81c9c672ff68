package dev.larder.hibernate;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Guards the time of each table's last write, which outdates every query result before it.
 *
 * <p>That time never goes back, as it would when a writer puts its timestamp after a later writer
 * has. A table without one counts as written when the region opened, since a query result on disk
 * may be older than that.
 */
final class TimestampGuard implements RegionGuard {
  private final Hibernate hibernate;
  private final Long opened;
  private final Map<Object, Long> lastWrites = new ConcurrentHashMap<>();

  TimestampGuard(Hibernate hibernate) {
    this.hibernate = hibernate;
    this.opened = hibernate.now();
  }

  @Override
  public boolean watches(Object value) {
    return value instanceof Long;
  }

  @Override
  public Object admit(Object table, Object value, boolean present) {
    long timestamp = (Long) value;
    // A time in the future announces a write, whose end replaces it.
    return timestamp > hibernate.now() ? value : lastWrites.merge(table, timestamp, Math::max);
  }

  @Override
  public Object recall(Object table) {
    return lastWrites.getOrDefault(table, opened);
  }
}
