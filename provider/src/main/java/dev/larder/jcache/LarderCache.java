package dev.larder.jcache;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.management.CacheStatisticsMXBean;
import org.jspecify.annotations.Nullable;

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
  /**
   * Returns the key's value, from the cache or else from the loader, or null if that has none.
   *
   * <p>All who miss a key meanwhile wait for that one load and share its value or its exception,
   * which is not wrapped. A write or removal does not wait: it keeps the load's value out of the
   * cache. A loaded value does not go to the cache's writer.
   *
   * @throws javax.cache.integration.CacheLoaderException if the thread is interrupted while it
   *     waits, or the load passes {@code load-timeout}
   */
  @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader);

  /**
   * Like {@link #get(Object, Function)}, for a loader that returns without waiting. Cancelling the
   * future affects no other caller; the loader's own future is cancelled once all have left.
   */
  CompletableFuture<@Nullable V> getAsync(
      K key, Function<? super K, ? extends CompletableFuture<? extends @Nullable V>> loader);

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
