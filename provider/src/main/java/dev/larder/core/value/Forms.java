package dev.larder.core.value;

/** Turns callers' keys and values into the form that a cache keeps, and back. */
public interface Forms<K, V> {
  /** Returns the forms of a cache that keeps its callers' own objects. */
  static <K, V> Forms<K, V> byReference() {
    return new ByReference<>();
  }

  /** Refuses a loaded entry that does not belong in the cache. */
  default void check(K key, V value) {}

  /** Whether the cache and its callers have different objects. */
  boolean copies();

  K copyKey(K key);

  Object store(V value);

  /** Like {@link #store} but without the copy, for a value that will be evicted at once. */
  Object passThrough(V value);

  /** Whether this came from {@link #passThrough} in place of a copy, and so must not be kept. */
  default boolean isPassedThrough(Object stored) {
    return false;
  }

  /** Returns a caller's own value, given its stored form. */
  V load(Object stored);
}
