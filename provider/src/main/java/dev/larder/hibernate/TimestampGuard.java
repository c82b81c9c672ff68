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
final class TimestampGuard extends RegionGuard {
  private final Long opened;
  private final Map<Object, Long> lastWrites = new ConcurrentHashMap<>();

  TimestampGuard(Hibernate hibernate, Region region) {
    super(hibernate, region);
    this.opened = hibernate.now();
  }

  @Override
  public Object get(Object table) {
    Object known = region.get(table);
    return known != null ? known : lastWrites.getOrDefault(table, opened);
  }

  @Override
  public void put(Object table, Object value) {
    // A time in the future announces a write, whose end replaces it.
    if (value instanceof Long time && time <= hibernate.now()) {
      region.write(table, (stored, present) -> lastWrites.merge(stored, time, Math::max));
    } else {
      region.put(table, value);
    }
  }
}
