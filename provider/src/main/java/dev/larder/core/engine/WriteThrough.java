package dev.larder.core.engine;

import java.util.Map;
import java.util.Set;

/** Where puts and removals go before they reach the cache. If it throws, they are not made. */
public interface WriteThrough<K, V> {
  void write(K key, V value);

  void delete(K key);

  /** If it throws, the map holds the entries that were not written. */
  void writeAll(Map<K, V> entries);

  /** If it throws, the set holds the keys that were not deleted. */
  void deleteAll(Set<K> keys);
}
