package dev.larder.core.engine;

import dev.larder.core.expiry.Stale;
import dev.larder.core.load.Permit;
import dev.larder.core.load.Reservation;
import dev.larder.core.load.Shelf;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a cache's entries live: the one point at which a second level joins the core. Content is a
 * value in its stored form, bare or inside an {@link Expiring}; what is read here may not be live.
 */
public interface Storage<K, V> {
  /** Returns the heap level, which also holds the keys' locks. */
  Heap<K, V> heap();

  /** Returns the key's content and counts it as used. A heap hit takes no lock. */
  @Nullable Object read(K key, int hashCode);

  /** Like {@link #read} for each key, in order. */
  default @Nullable Object[] readAll(List<K> keys) {
    @Nullable Object[] contents = new Object[keys.size()];
    for (int i = 0; i < contents.length; i++) {
      contents[i] = read(keys.get(i), keys.get(i).hashCode());
    }
    return contents;
  }

  /** Returns the key's content, and leaves its recency alone. */
  @Nullable Object peek(K key, int hashCode);

  /** Like {@link #peek}, for a read that counts as a hit. */
  default @Nullable Object visit(K key, int hashCode) {
    return peek(key, hashCode);
  }

  /** Whether the heap alone would answer a {@link #read}. */
  boolean isNear(K key, int hashCode);

  /** Takes note that a read has moved the content's deadline from {@code previous}. */
  void deadlineMoved(K key, int hashCode, Expiring content, long previous);

  /** As {@link Shelf#reserve}. */
  List<Reservation> reserve(List<K> keys, Predicate<@Nullable Object> needsLoad);

  /** As {@link Shelf#stale}. */
  @Nullable Stale stale(K key, int hashCode);

  /**
   * Begins an operation on a held key.
   *
   * @param permit that of the load, if the intent is to store one
   */
  Draft<V> draft(K key, Claim<K, Object> claim, Intent intent, @Nullable Permit permit);

  default void fetchAll(List<Draft<V>> drafts) {
    drafts.forEach(Draft::fetch);
  }

  default void commitAll(List<Draft<V>> drafts) {
    drafts.forEach(Draft::commit);
  }

  /** Returns how many keys of a bulk operation are worth handling together. */
  default int batchSize() {
    return 1;
  }

  /** Returns the keys in their stored form. Some may have no live content. */
  Iterator<K> keys();

  /** Like {@link #keys}, and itself removes the entries that none of them would find. */
  default Iterator<K> keysToRemove() {
    return keys();
  }

  /** Returns how many operations met a key that the second level cannot hold. */
  default long unsupportedKeys() {
    return 0;
  }

  void clear();

  /** Lets go of everything, and with {@code destroy} also of what would outlive the process. */
  void close(boolean destroy);
}
