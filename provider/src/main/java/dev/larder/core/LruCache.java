package dev.larder.core;

import static java.util.Objects.requireNonNull;

import dev.larder.core.store.Claim;
import dev.larder.core.store.Counter;
import dev.larder.core.store.LruPolicy;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.ScaledBound;
import dev.larder.core.store.Store;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe cache that keeps the most recently used entries, up to a total size.
 *
 * <pre>{@code
 * LruCache<Path, byte[]> files = new LruCache<>(64 << 20) {
 *   protected int sizeOf(Path path, byte[] bytes) {
 *     return bytes.length;
 *   }
 *
 *   protected byte[] create(Path path) {
 *     return read(path);
 *   }
 * };
 * byte[] logo = files.get(Path.of("logo.png"));
 * }</pre>
 *
 * <p>A hit takes no lock and allocates nothing. Used by one thread at a time, the cache evicts
 * exactly as an access-ordered {@link LinkedHashMap} would; under contention some hits may not
 * count towards recency. The three hooks run outside any lock and may call the cache. If one
 * throws, the caller gets its exception and the cache stays whole.
 *
 * <p>Neither keys nor values may be null.
 */
public class LruCache<K, V> {
  private final Store<K, V> store;
  private final Counter hits = new Counter();
  private final Counter misses = new Counter();
  private final Counter puts = new Counter();
  private final Counter creates = new Counter();

  private final ReentrantLock boundLock = new ReentrantLock();
  private ScaledBound bound;

  /**
   * Creates an empty cache.
   *
   * @param maxSize the bound on the sum of {@link #sizeOf}, by default the number of entries
   * @throws IllegalArgumentException if the bound is not positive
   */
  public LruCache(long maxSize) {
    bound = new ScaledBound(maxSize, 1);
    store =
        new Store<>(
            entries -> new LruPolicy(),
            UnaryOperator.identity(),
            (cause, key, value, next) -> entryRemoved(cause.isEviction(), key, value, next));
    store.setBounds(Store.UNBOUNDED, maxSize);
  }

  /** Returns the key's value, from the cache or else from {@link #create}, or null if neither. */
  public @Nullable V get(K key) {
    int hashCode = requireNonNull(key, "key").hashCode();
    V value = store.get(key, hashCode);
    if (value != null) {
      hits.increment();
      return value;
    }
    misses.increment();
    V created = create(key);
    return created == null ? null : adopt(key, hashCode, created);
  }

  private V adopt(K key, int hashCode, V created) {
    creates.increment();
    int size = checkedSizeOf(key, created);
    V winner;
    try (Claim<K, V> claim = store.claim(key, hashCode)) {
      winner = claim.content();
      if (winner == null) {
        claim.set(created, size);
        return created;
      }
      claim.touch();
    }
    entryRemoved(false, key, created, winner);
    return winner;
  }

  /**
   * Stores a value as the most recently used. One that is larger than the whole bound displaces
   * only its key's old value, and is itself reported as evicted.
   *
   * @return the previous value, or null
   */
  public @Nullable V put(K key, V value) {
    int hashCode = requireNonNull(key, "key").hashCode();
    int size = checkedSizeOf(key, requireNonNull(value, "value"));
    V previous = size == 1 ? store.tryOverwrite(key, hashCode, value) : null;
    if (previous != null) {
      puts.increment();
      entryRemoved(false, key, previous, value);
      return previous;
    }
    try (Claim<K, V> claim = store.claim(key, hashCode)) {
      puts.increment();
      return claim.set(value, size);
    }
  }

  /** Removes the key's value and returns it, or returns null. */
  public @Nullable V remove(K key) {
    int hashCode = requireNonNull(key, "key").hashCode();
    if (store.peek(key, hashCode) == null) {
      return null;
    }
    try (Claim<K, V> claim = store.claim(key, hashCode)) {
      return claim.remove(RemovalCause.REMOVED);
    }
  }

  /** Evicts every entry, eldest first. */
  public void evictAll() {
    trimToSize(-1);
  }

  /**
   * Evicts the eldest entries until the size is at most {@code maxSize}, and leaves the bound as it
   * is. With -1 it evicts entries of size zero too.
   */
  public void trimToSize(long maxSize) {
    store.trim(Store.UNBOUNDED, maxSize);
  }

  /**
   * Changes the configured bound and evicts the excess. A size multiplier goes on applying.
   *
   * @throws IllegalArgumentException if the bound is not positive
   */
  public void resize(long maxSize) {
    changeBound(current -> current.withConfigured(maxSize));
  }

  /**
   * Sets the bound to the configured one times {@code multiplier}, rounded, and evicts the excess.
   * So 0 empties the cache and 1 restores its bound.
   *
   * @throws IllegalArgumentException if the multiplier is negative or not finite
   */
  public void setSizeMultiplier(float multiplier) {
    changeBound(current -> current.withMultiplier(multiplier));
  }

  private void changeBound(UnaryOperator<ScaledBound> change) {
    boundLock.lock();
    try {
      bound = change.apply(bound);
      // A bound of zero has no room for entries of size zero either.
      store.setBounds(bound.effective() == 0 ? 0 : Store.UNBOUNDED, bound.effective());
    } finally {
      boundLock.unlock();
    }
    store.shed();
  }

  /** Returns a copy of the entries, eldest first. */
  public Map<K, V> snapshot() {
    Map<K, V> snapshot = new LinkedHashMap<>();
    store.copyInto(snapshot);
    return snapshot;
  }

  /** Returns the sum of the entries' sizes. */
  public long size() {
    return store.weight();
  }

  /** Returns the bound in force, with the size multiplier applied. */
  public long maxSize() {
    return store.maxWeight();
  }

  /** Returns how often {@link #get} found a value in the cache. */
  public long hitCount() {
    return hits.sum();
  }

  /** Returns how often {@link #get} found none, whether or not one was then created. */
  public long missCount() {
    return misses.sum();
  }

  /** Returns how many values {@link #put} has taken. */
  public long putCount() {
    return puts.sum();
  }

  /** Returns how many values {@link #create} has returned. */
  public long createCount() {
    return creates.sum();
  }

  /** Returns how many values have been evicted. */
  public long evictionCount() {
    return store.evictionCount();
  }

  /**
   * Returns an entry's size, in any unit; by default 1. It is asked once, when the entry is stored.
   * A negative answer fails the call that stores it with an {@link IllegalStateException}.
   */
  protected int sizeOf(K key, V value) {
    return 1;
  }

  /**
   * Computes the value for a key that {@link #get} missed, or returns null, as it does by default.
   * Several threads may create a value for one key at once. If the key has a value by the time this
   * returns, that one wins, and the created one goes to {@link #entryRemoved}.
   */
  protected @Nullable V create(K key) {
    return null;
  }

  /**
   * Called exactly once for every value that leaves the cache, on a thread whose call caused that.
   *
   * @param evicted true if it left to make room or by trimming; false if it was removed or replaced
   * @param newValue the value that took its place, or null
   */
  protected void entryRemoved(boolean evicted, K key, V oldValue, @Nullable V newValue) {}

  private int checkedSizeOf(K key, V value) {
    int size = sizeOf(key, value);
    if (size < 0) {
      throw new IllegalStateException("sizeOf returned " + size + " for the key " + key);
    }
    return size;
  }

  @Override
  public String toString() {
    long hitCount = hitCount();
    long missCount = missCount();
    long hitRate = hitCount == 0 ? 0 : (long) (100.0 * hitCount / (hitCount + missCount));
    return "LruCache[size="
        + size()
        + ",maxSize="
        + maxSize()
        + ",hits="
        + hitCount
        + ",misses="
        + missCount
        + ",hitRate="
        + hitRate
        + "%]";
  }
}
