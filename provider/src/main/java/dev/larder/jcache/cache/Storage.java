package dev.larder.jcache.cache;

import dev.larder.core.store.Expiring;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a cache's entries live: the one point at which a second level joins the read and write
 * paths. Content is a value in its stored form, bare or inside an {@link Expiring}; what is handed
 * out here may have expired.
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

  /** Takes note that a read has moved the content's deadline from {@code previous}. */
  void deadlineMoved(K key, int hashCode, Expiring content, long previous);

  /**
   * Replaces bare content by bare content in one step, if nothing else has to happen for that.
   *
   * @return false if nothing was done, and the write must take the full path
   */
  boolean tryOverwrite(K key, int hashCode, Object content);

  /** Tells a mutation, whose key is held, what live content the key has. */
  void fetch(Mutation<K, V> mutation);

  default void fetchAll(List<Mutation<K, V>> mutations) {
    mutations.forEach(this::fetch);
  }

  /** Does whatever may refuse a new value, before the writer hears of it. */
  default void prepare(Mutation<K, V> mutation, V value, Object content) {}

  /**
   * Carries out a mutation that stores or removes, and marks it {@link Mutation#committed}. It is
   * left unmarked if another process has changed the key since it was fetched.
   */
  void commit(Mutation<K, V> mutation);

  default void commitAll(List<Mutation<K, V>> mutations) {
    mutations.forEach(this::commit);
  }

  /** Returns how many keys of a bulk operation are worth handling together. */
  default int batchSize() {
    return 1;
  }

  /** Returns the keys in their stored form, including those that are being loaded. */
  Iterator<K> keys();

  void clear();

  /** Lets go of everything, and with {@code destroy} also of what would outlive the process. */
  void close(boolean destroy);
}
