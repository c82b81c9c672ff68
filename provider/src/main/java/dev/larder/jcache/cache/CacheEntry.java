package dev.larder.jcache.cache;

import dev.larder.jcache.integration.Unwrapping;
import javax.cache.Cache;

/** A key and value as handed to a writer or by an iterator. Equal only to itself. */
public final class CacheEntry<K, V> implements Cache.Entry<K, V> {
  private final K key;
  private final V value;

  CacheEntry(K key, V value) {
    this.key = key;
    this.value = value;
  }

  @Override
  public K getKey() {
    return key;
  }

  @Override
  public V getValue() {
    return value;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  @Override
  public String toString() {
    return key + "=" + value;
  }
}
