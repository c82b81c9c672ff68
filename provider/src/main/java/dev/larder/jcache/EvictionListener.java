package dev.larder.jcache;

import javax.cache.event.CacheEntryListener;

/**
 * Hears of entries dropped for lack of room, for which JCache defines no event. Register it like
 * any other listener. It is synchronous or asynchronous as its configuration says; the
 * configuration's filter does not apply, and what it throws is logged.
 */
public interface EvictionListener<K, V> extends CacheEntryListener<K, V> {
  /** Called once for each evicted entry. */
  void onEvicted(K key, V value);
}
