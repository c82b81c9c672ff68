package dev.larder.core.store;

import org.jspecify.annotations.Nullable;

/** Hears exactly once of all content that leaves a store, never under the store's lock. */
@FunctionalInterface
public interface RemovalListener<K, V> {
  /** The replacement is null unless the cause is {@link RemovalCause#REPLACED}. */
  void entryRemoved(RemovalCause cause, K key, V content, @Nullable V replacement);
}
