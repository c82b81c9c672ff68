package dev.larder.core.store;

import org.jspecify.annotations.Nullable;

/** A key's place in a store, for a writer that tries to do without a {@link Claim}. */
public interface Place<K> {
  /** Returns the key as the store holds it. */
  K key();

  /** Returns the content, or null if there is none or the key is claimed. */
  @Nullable Object unclaimedContent();
}
