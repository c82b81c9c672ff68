package dev.larder.jcache;

import java.time.Duration;
import javax.cache.Cache;
import javax.cache.management.CacheStatisticsMXBean;

/**
 * What a Larder cache offers beyond JCache.
 *
 * <pre>{@code
 * LarderCache<String, Page> pages = cache.unwrap(LarderCache.class);
 * pages.setMaxBytes(64 << 20);
 * pages.put("/offers", page, Duration.ofSeconds(30));
 * }</pre>
 *
 * <p>Only Larder implements this interface, and later releases may add methods to it.
 */
public interface LarderCache<K, V> extends Cache<K, V> {
  /** Returns the number of entries on the heap. */
  long size();

  /**
   * Returns the estimated bytes of the entries on the heap, or -1 if the cache is bounded by
   * entries alone and so does not weigh them.
   */
  long bytes();

  /**
   * Bounds the number of entries and evicts the excess. A cache that shared its manager's budget
   * leaves it.
   *
   * @throws IllegalArgumentException if the bound is not positive
   */
  void setMaxEntries(long maxEntries);

  /**
   * Bounds the bytes and evicts the excess. A cache that shared its manager's budget leaves it.
   *
   * @throws IllegalArgumentException if the bound is not positive
   */
  void setMaxBytes(long maxBytes);

  /**
   * Like {@link #put(Object, Object)}, but the entry expires after {@code lifetime}, whatever the
   * cache's expiry policy says. Reads do not extend it; the next write is under the policy again.
   *
   * @throws IllegalArgumentException if the lifetime is negative
   */
  void put(K key, V value, Duration lifetime);

  /**
   * Returns the keys that have a live entry, on any level; a key still being loaded has none.
   * Unlike {@link #iterator()}, going through them counts no hit and extends no entry's life. They
   * may or may not reflect changes made meanwhile, and their iterator cannot remove.
   */
  Iterable<K> keys();

  /** Returns the live figures behind the statistics MXBean. They count while statistics are on. */
  CacheStatisticsMXBean statistics();
}
