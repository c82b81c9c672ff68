package dev.larder.jcache;

/** Tells the size of an entry, in place of Larder's own estimate. */
@FunctionalInterface
public interface Weigher<K, V> {
  /**
   * Returns the bytes that the entry counts for, which must not be negative. It is asked once, when
   * the entry is stored, and nothing is added to its answer.
   */
  int weigh(K key, V value);
}
