package dev.larder.jcache.cache;

import dev.larder.jcache.integration.Unwrapping;
import java.util.Objects;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** A key and value as handed to a writer or by an iterator. */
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
  public boolean equals(@Nullable Object other) {
    return other instanceof CacheEntry<?, ?> that
        && key.equals(that.key)
        && Objects.deepEquals(value, that.value);
  }

  /** Leaves the value out, which a writer may change while the entry is in a set. */
  @Override
  public int hashCode() {
    return key.hashCode();
  }

  @Override
  public String toString() {
    return key + "=" + value;
  }
}
