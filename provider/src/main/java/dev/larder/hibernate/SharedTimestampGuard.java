package dev.larder.hibernate;

import org.jspecify.annotations.Nullable;

/**
 * Guards the time of each table's last write where nodes share it. The server may have lost one, so
 * a table without a time counts as written when that is noticed.
 */
final class SharedTimestampGuard extends RegionGuard {
  SharedTimestampGuard(Hibernate hibernate, Region region) {
    super(hibernate, region);
  }

  @Override
  public @Nullable Object get(Object table) {
    Object known = region.get(table);
    return known != null
        ? known
        : region.update(table, time -> time != null ? time : hibernate.now());
  }

  @Override
  public void put(Object table, Object time) {
    region.put(table, time);
  }
}
