package dev.larder.core;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.Objects.requireNonNull;

import dev.larder.core.engine.Blueprint;
import dev.larder.core.engine.Bounds;
import dev.larder.core.engine.Cores;
import dev.larder.core.engine.Engine;
import dev.larder.core.engine.Entries;
import dev.larder.core.engine.Face;
import dev.larder.core.engine.Intent;
import dev.larder.core.engine.Mutation;
import dev.larder.core.engine.Observer;
import dev.larder.core.expiry.LifetimeRule;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Timing;
import dev.larder.core.load.Source;
import dev.larder.core.store.Counter;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.time.Background;
import dev.larder.core.value.Forms;
import dev.larder.core.value.Offer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.LongSupplier;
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
 * <p>{@link #builder} makes a cache with lifetimes or a bound in bytes, in place of the hooks.
 *
 * <p>Neither keys nor values may be null.
 */
public class LruCache<K, V> {
  static {
    var unused = new Access();
  }

  private final Engine<K, V> engine;
  private final Counter hits = new Counter();
  private final Counter misses = new Counter();
  private final Counter puts = new Counter();
  private final Counter creates = new Counter();
  private final SizeBound bound;

  /**
   * Creates an empty cache.
   *
   * @param maxSize the bound on the sum of {@link #sizeOf}, by default the number of entries
   * @throws IllegalArgumentException if the bound is not positive
   */
  public LruCache(long maxSize) {
    if (maxSize <= 0) {
      throw new IllegalArgumentException("The bound must be positive, not " + maxSize);
    }
    var blueprint =
        new Blueprint<K, V>(
            getClass().getName(),
            new Bounds<>(
                EvictionPolicy.LRU, Bounds.NONE, maxSize, this::checkedSizeOf, null, false),
            new Lifetimes(Timing.NONE, Standalone.BACKGROUND),
            Forms.byReference(),
            Standalone.BACKGROUND,
            Standalone.FAULTS);
    engine = new Engine<>(blueprint, new Face<>(new Hooks(), null, null, null));
    bound = new SizeBound(engine.room(), blueprint.bounds());
  }

  /** With no face, the cache is its own. */
  private LruCache(Blueprint<K, V> blueprint, @Nullable Face<K, V> face) {
    engine =
        new Engine<>(blueprint, face != null ? face : new Face<>(new Hooks(), null, null, null));
    bound = new SizeBound(engine.room(), blueprint.bounds());
  }

  /** Returns a builder for a cache with lifetimes, a bound in bytes or another policy. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the key's value, from the cache or else from {@link #create}, or null if neither. */
  public @Nullable V get(K key) {
    V value = engine.find(requireNonNull(key, "key"));
    if (value != null) {
      return value;
    }
    V created = create(key);
    return created == null ? null : adopt(key, created);
  }

  /**
   * Returns the key's value, from the cache or else from the loader, or null if that has none.
   *
   * <p>All who miss a key meanwhile wait for that one load and share its value or its exception. A
   * write or removal does not wait: it keeps the load's value out of the cache.
   *
   * @throws CompletionException if the thread is interrupted while it waits, or the load times out
   * @throws IllegalStateException if loaders wait for each other's keys in a cycle
   */
  public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader) {
    return engine.get(requireNonNull(key, "key"), requireNonNull(loader, "loader"));
  }

  /**
   * Like {@link #get(Object, Function)}, for a loader that returns without waiting. Cancelling the
   * future affects no other caller; the loader's own future is cancelled once all have left.
   */
  public CompletableFuture<@Nullable V> getAsync(
      K key, Function<? super K, ? extends CompletableFuture<? extends @Nullable V>> loader) {
    return engine.getAsync(
        requireNonNull(key, "key"), Source.ofAsync(requireNonNull(loader, "loader")));
  }

  private V adopt(K key, V created) {
    creates.increment();
    Offer<V> offer = engine.offer(key, created);
    V winner =
        engine.update(
            key,
            Intent.PROCESS,
            entry -> {
              if (!entry.exists()) {
                entry.store(Mutation.Action.LOAD, offer, null);
              }
              return entry.current();
            });
    if (winner == null) {
      return created;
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
    return engine.getAndPut(requireNonNull(key, "key"), requireNonNull(value, "value"));
  }

  /** Removes the key's value and returns it, or returns null. */
  public @Nullable V remove(K key) {
    return engine.update(
        requireNonNull(key, "key"), Intent.WRITE, entry -> entry.remove() ? entry.current() : null);
  }

  /** Evicts every entry, eldest first. Loads under way will store nothing. */
  public void evictAll() {
    engine.outdateLoads(key -> true);
    trimToSize(-1);
  }

  /**
   * Evicts the eldest entries until the size is at most {@code maxSize}, and leaves the bound as it
   * is. With -1 it evicts entries of size zero too.
   */
  public void trimToSize(long maxSize) {
    engine.room().trim(Bounds.NONE, maxSize);
  }

  /**
   * Changes the configured bound and evicts the excess. A size multiplier goes on applying.
   *
   * @throws IllegalArgumentException if the bound is not positive
   */
  public void resize(long maxSize) {
    bound.change(current -> current.withConfigured(maxSize));
  }

  /**
   * Sets the bound to the configured one times {@code multiplier}, rounded, and evicts the excess.
   * So 0 empties the cache and 1 restores its bound.
   *
   * @throws IllegalArgumentException if the multiplier is negative or not finite
   */
  public void setSizeMultiplier(float multiplier) {
    bound.change(current -> current.withMultiplier(multiplier));
  }

  /** Returns a copy of the entries, eldest first. */
  public Map<K, V> snapshot() {
    return engine.snapshot();
  }

  /** Returns the sum of the entries' sizes: for a built cache their bytes, if it weighs them. */
  public long size() {
    engine.heap().expireDue();
    return engine.room().weight();
  }

  /** Returns the bound in force, with the size multiplier applied. */
  public long maxSize() {
    return bound.inForce();
  }

  /** Returns how often {@code get} found a value in the cache. */
  public long hitCount() {
    return hits.sum();
  }

  /** Returns how often {@code get} found none, whether or not one was then created. */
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
    return engine.room().evictionCount();
  }

  /**
   * Returns an entry's size, in any unit; by default 1. It is asked once, when the entry is stored.
   * A negative answer fails the call that stores it with an {@link IllegalStateException}.
   */
  protected int sizeOf(K key, V value) {
    return 1;
  }

  /**
   * Computes the value for a key that {@code get} missed, or returns null, as it does by default.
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

  private final class Hooks implements Observer<K> {
    @Override
    public void read(int keyHashCode, boolean hit) {
      (hit ? hits : misses).increment();
    }

    @Override
    public void stored(K key, int keyHashCode, Object value, @Nullable Object old, boolean put) {
      if (put) {
        puts.increment();
      }
    }

    @Override
    @SuppressWarnings("unchecked") // This cache keeps values as they are.
    public void entryRemoved(RemovalCause cause, K key, Object content, @Nullable Object next) {
      V newValue = next == null ? null : (V) Expiring.valueOf(next);
      LruCache.this.entryRemoved(cause.isEviction(), key, (V) Expiring.valueOf(content), newValue);
    }
  }

  private static final class Access extends Cores {
    @Override
    public <K, V> LruCache<K, V> open(Blueprint<K, V> blueprint, Face<K, V> face) {
      return new LruCache<>(blueprint, face);
    }

    @Override
    public <K, V> Entries<K, V> entriesOf(LruCache<K, V> cache) {
      return cache.engine;
    }
  }

  /**
   * Describes a cache. With neither bound, it shares an eighth of the heap with the others that
   * have none. Each method refuses an argument out of range by {@link IllegalArgumentException}.
   */
  public static final class Builder {
    private long maxEntries = Bounds.NONE;
    private long maxBytes = Bounds.NONE;
    private EvictionPolicy policy = EvictionPolicy.LRU;
    private long afterWrite = NEVER;
    private long afterAccess = NEVER;
    private long refreshAfter = NEVER;
    private long staleIfError = NEVER;
    private long loadTimeout = NEVER;
    private double jitter;
    private @Nullable LongSupplier clock;

    private Builder() {}

    /** Bounds the number of entries. */
    public Builder maxEntries(long maxEntries) {
      this.maxEntries = atLeast(1, maxEntries, "maxEntries");
      return this;
    }

    /** Bounds the estimated bytes, which are then the unit of {@link LruCache#size}. */
    public Builder maxBytes(long maxBytes) {
      this.maxBytes = atLeast(1, maxBytes, "maxBytes");
      return this;
    }

    /** Sets how the full cache chooses the entry to drop. */
    public Builder policy(EvictionPolicy policy) {
      this.policy = requireNonNull(policy, "policy");
      return this;
    }

    /** Expires an entry this long after its last write. */
    public Builder expireAfterWrite(Duration lifetime) {
      afterWrite = nanos(0, lifetime, "expireAfterWrite");
      return this;
    }

    /** Expires an entry this long after its last read or write. */
    public Builder expireAfterAccess(Duration lifetime) {
      afterAccess = nanos(0, lifetime, "expireAfterAccess");
      return this;
    }

    /** Has a read with a loader reload an entry of this age in the background. */
    public Builder refreshAfter(Duration age) {
      refreshAfter = nanos(1, age, "refreshAfter");
      return this;
    }

    /** Answers a failed load with the last value, for this long after that expired. */
    public Builder staleIfError(Duration grace) {
      // A grace too long to count is still a grace.
      staleIfError = Math.min(NEVER - 1, nanos(0, grace, "staleIfError"));
      return this;
    }

    /** Gives a load up after this long. Blocking loaders then run on a thread of the cache's. */
    public Builder loadTimeout(Duration timeout) {
      loadTimeout = nanos(1, timeout, "loadTimeout");
      return this;
    }

    /** Shortens each lifetime at random by up to this share, from 0 to 1. */
    public Builder expiryJitter(double share) {
      if (!(share >= 0 && share <= 1)) {
        throw new IllegalArgumentException("expiryJitter must be from 0 to 1, not " + share);
      }
      jitter = share;
      return this;
    }

    /** Replaces the system's clock by nanoseconds from any origin, which must not go back. */
    public Builder clock(LongSupplier nanos) {
      clock = requireNonNull(nanos, "nanos");
      return this;
    }

    /** Returns a new, empty cache. */
    public <K, V> LruCache<K, V> build() {
      Background background = Standalone.BACKGROUND;
      var timing =
          new Timing(
              LifetimeRule.Fixed.of(afterWrite, afterAccess),
              afterWrite == NEVER ? NEVER : afterAccess,
              refreshAfter,
              staleIfError,
              loadTimeout,
              jitter);
      return new LruCache<>(
          new Blueprint<K, V>(
              "LruCache",
              new Bounds<>(policy, maxEntries, maxBytes, null, Standalone.budget(), false),
              new Lifetimes(timing, clock == null ? background : background.on(clock)),
              Forms.byReference(),
              background,
              Standalone.FAULTS),
          null);
    }

    private static long nanos(long least, Duration duration, String name) {
      return atLeast(least, Timing.nanosOf(requireNonNull(duration, name)), name);
    }

    private static long atLeast(long least, long value, String name) {
      if (value < least) {
        throw new IllegalArgumentException(
            name + (least == 0 ? " must not be negative" : " must be positive"));
      }
      return value;
    }
  }
}
