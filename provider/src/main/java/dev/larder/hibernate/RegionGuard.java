package dev.larder.hibernate;

import dev.larder.hibernate.Region.Sharing;
import org.jspecify.annotations.Nullable;

/**
 * Stands between Hibernate and a cache that may be one of its regions, with the operations that
 * Hibernate uses. Hibernate keeps its locks and timestamps as ordinary entries, and takes a missing
 * one to mean that no one has written. Other values pass through a guard untouched.
 */
public abstract class RegionGuard {
  final Hibernate hibernate;
  final Region region;

  RegionGuard(Hibernate hibernate, Region region) {
    this.hibernate = hibernate;
    this.region = region;
  }

  /** Returns the guard for a cache. */
  public static RegionGuard of(Hibernate hibernate, Region region) {
    boolean isShared = region.sharing() != Sharing.NONE;
    if (holdsTimestamps(region.name())) {
      return isShared
          ? new SharedTimestampGuard(hibernate, region)
          : new TimestampGuard(hibernate, region);
    }
    return isShared ? new SharedLockGuard(hibernate, region) : new LockGuard(hibernate, region);
  }

  /** Whether this is a name, with any prefix, of the region that dates each table's last write. */
  public static boolean holdsTimestamps(String cacheName) {
    return cacheName.endsWith("default-update-timestamps-region")
        || cacheName.endsWith("org.hibernate.cache.spi.TimestampsRegion")
        || cacheName.endsWith("org.hibernate.cache.spi.UpdateTimestampsCache");
  }

  public abstract @Nullable Object get(Object key);

  public abstract void put(Object key, Object value);

  public boolean contains(Object key) {
    return region.contains(key);
  }

  public void clear() {
    region.clear();
  }

  /** Takes note that the region has the read-write strategy, before its entries show that. */
  void expectLocks() {}

  /** Asks the server what a read-write region needs to know to cache its very first rows. */
  void open() {}
}
