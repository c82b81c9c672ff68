package dev.larder.hibernate;

import org.jspecify.annotations.Nullable;

/**
 * Remembers what Hibernate relies on a region not to lose. Hibernate keeps its locks and timestamps
 * as ordinary entries, and takes a missing one to mean that no one has written.
 *
 * <p>A guard sees only {@code put}, {@code clear} and the misses of {@code get}, so a hit costs
 * nothing more.
 */
public interface RegionGuard {
  /** Returns the guard for a cache, or null if the loader sees no Hibernate. */
  static @Nullable RegionGuard of(String cacheName, ClassLoader loader) {
    Hibernate hibernate = Hibernate.in(loader);
    if (hibernate == null) {
      return null;
    }
    return holdsTimestamps(cacheName) ? new TimestampGuard(hibernate) : new LockGuard(hibernate);
  }

  /** Whether this is a name, with any prefix, of the region that dates each table's last write. */
  static boolean holdsTimestamps(String cacheName) {
    return cacheName.endsWith("default-update-timestamps-region")
        || cacheName.endsWith("org.hibernate.cache.spi.TimestampsRegion")
        || cacheName.endsWith("org.hibernate.cache.spi.UpdateTimestampsCache");
  }

  /** Whether a put of this value must go through {@link #admit}. */
  boolean watches(Object value);

  /**
   * Returns the value to store, or null if the key is to be left empty. The key must be held.
   *
   * @param present whether the key has an entry
   */
  @Nullable Object admit(Object key, Object value, boolean present);

  /** Returns what a get answers for a key that has no entry. */
  @Nullable Object recall(Object key);

  /** Takes note that the cache is about to be cleared. */
  default void clearing() {}
}
