package dev.larder.tier;

import dev.larder.core.store.Claim;
import dev.larder.spi.Change;
import org.jspecify.annotations.Nullable;

/** One key's trip to the back end. */
final class Lookup<K> {
  final K key;
  final byte[] encodedKey;

  /** The key's lock, without which the entry is read but not copied to the heap. */
  @Nullable Claim<K, Object> claim;

  @Nullable Ticket ticket;

  /**
   * The stamp of whatever the key holds, even if that is unreadable or has just expired. It is
   * {@link Change#ANY} if the back end was not asked or did not answer.
   */
  long stamp = Change.ABSENT;

  /** The live content. */
  @Nullable Object content;

  Lookup(K key, byte[] encodedKey) {
    this.key = key;
    this.encodedKey = encodedKey;
  }
}
