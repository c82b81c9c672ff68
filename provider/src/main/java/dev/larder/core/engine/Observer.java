package dev.larder.core.engine;

import dev.larder.core.store.RemovalListener;
import org.jspecify.annotations.Nullable;

/**
 * Hears what happens in a cache, for its face's statistics and listeners. Keys and values come in
 * their stored form, and all that leaves comes through {@link #entryRemoved}.
 */
public interface Observer<K> extends RemovalListener<K, Object> {
  void read(int keyHashCode, boolean hit);

  /** Follows or precedes the {@link #read} of a hit that had to go past the heap. */
  default void secondLevelHit() {}

  /** An iterator has come upon an entry. */
  default void visited() {}

  /** A value was put or, if not {@code put}, loaded. The key is held if there are listeners. */
  void stored(K key, int keyHashCode, Object value, @Nullable Object replaced, boolean put);

  default void removed(int keyHashCode) {}

  /** A second level has evicted an entry that cannot go to {@link #entryRemoved}. */
  default void evictedUnseen() {}

  /** Whether changes must be heard while their key is held, which keeps them in order. */
  default boolean hasListeners() {
    return false;
  }

  /** A writer has let go of its keys, and may be held back. */
  default void released() {}
}
