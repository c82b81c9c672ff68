package dev.larder.core.load;

import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The loads under way. They are filed by the hash code that their keys had at the start and taken
 * out by identity, so a key that changes meanwhile leaves nothing behind. Keys are compared under
 * no lock.
 */
final class LoadTable<K, V> {
  private final ConcurrentHashMap<Integer, List<Load<K, V>>> byHashCode = new ConcurrentHashMap<>();

  /** Never less than the loads in the map, so that a write to a cache with none need not look. */
  private final AtomicInteger count = new AtomicInteger();

  boolean isEmpty() {
    return count.get() == 0;
  }

  @Nullable Load<K, V> get(K key, int hashCode) {
    return isEmpty() ? null : find(byHashCode.get(hashCode), key);
  }

  /** Returns the key's load, or null if it had none and now has this one. */
  @Nullable Load<K, V> putIfAbsent(Load<K, V> load) {
    Integer hashCode = load.keyHashCode();
    while (true) {
      List<Load<K, V>> old = byHashCode.get(hashCode);
      Load<K, V> running = find(old, load.key());
      if (running != null) {
        return running;
      }
      count.incrementAndGet();
      if (old == null
          ? byHashCode.putIfAbsent(hashCode, List.of(load)) == null
          : byHashCode.replace(
              hashCode, old, Stream.concat(old.stream(), Stream.of(load)).toList())) {
        return null;
      }
      count.decrementAndGet();
    }
  }

  void remove(Load<K, V> load) {
    Integer hashCode = load.keyHashCode();
    for (List<Load<K, V>> old; (old = byHashCode.get(hashCode)) != null && old.contains(load); ) {
      if (old.size() == 1
          ? byHashCode.remove(hashCode, old)
          : byHashCode.replace(
              hashCode, old, old.stream().filter(other -> !other.equals(load)).toList())) {
        count.decrementAndGet();
      }
    }
  }

  /** Keeps a load's value out of the cache, and later callers away from it. */
  void outdate(Load<K, V> load) {
    load.outdate();
    remove(load);
  }

  List<Load<K, V>> all() {
    return byHashCode.values().stream().flatMap(List::stream).toList();
  }

  private @Nullable Load<K, V> find(@Nullable List<Load<K, V>> loads, K key) {
    if (loads != null) {
      for (Load<K, V> load : loads) {
        if (load.key() == key || key.equals(load.key())) {
          return load;
        }
      }
    }
    return null;
  }
}
