package dev.larder.jcache.cache;

import static dev.larder.core.store.Store.UNBOUNDED;
import static java.util.Objects.requireNonNullElse;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.EvictionPolicy;
import dev.larder.core.adaptive.AdaptivePolicy;
import dev.larder.core.size.Sizer;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.KeyDeadlockException;
import dev.larder.core.store.LruPolicy;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.RemovalListener;
import dev.larder.core.store.Store;
import dev.larder.jcache.Weigher;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.jcache.expiry.Sweeper;
import dev.larder.jcache.integration.Interrupts;
import java.util.Iterator;
import java.util.concurrent.locks.ReentrantLock;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** A cache's heap level: its store, with the bounds, the weighing and the timer that go with it. */
public final class Heap<K, V> {
  /** A node, its share of the table, and its slot in arrays that are on average two thirds full. */
  private static final int ENTRY_BYTES = 44 + 7 * Sizer.referenceBytes();

  /** A deadline's wrapper and timer links. */
  private static final int DEADLINE_BYTES = 36;

  /** The adaptive policy's further state for an entry, and its memory of evicted ones. */
  private static final int ADAPTIVE_BYTES = 28;

  private final int entryBytes;
  private final Parts<K, V> parts;
  private final Expiry expiry;
  private final Store<K, Object> store;
  private final Sweeper sweeper;
  private final ReentrantLock boundsLock = new ReentrantLock();

  /** While false, no bound needs bytes, and every entry counts as 1. */
  private volatile boolean weighing;

  private boolean closed;

  public Heap(Parts<K, V> parts, RemovalListener<K, Object> listener) {
    this.parts = parts;
    this.expiry = parts.expiry();
    CacheSettings settings = parts.configuration().settings();
    boolean adaptive = settings.get(Setting.POLICY) == EvictionPolicy.ADAPTIVE;
    entryBytes = ENTRY_BYTES + (adaptive ? ADAPTIVE_BYTES : 0);
    store =
        new Store<>(
            entries -> adaptive ? new AdaptivePolicy(entries) : new LruPolicy(),
            parts.copier()::copy,
            listener);
    sweeper = new Sweeper(store, parts.context().time());
    applyBounds(
        requireNonNullElse(settings.get(Setting.MAX_ENTRIES), UNBOUNDED),
        requireNonNullElse(settings.get(Setting.MAX_BYTES), UNBOUNDED));
  }

  public Store<K, Object> store() {
    return store;
  }

  /** Takes the key's lock. */
  public Claim<K, Object> claim(K key, int hashCode) {
    try {
      return store.claim(key, hashCode);
    } catch (KeyDeadlockException e) {
      throw new CacheException("Deadlock in cache '" + parts.name() + "'. " + e.getMessage(), e);
    }
  }

  /** Returns the held key's content. If that has expired, it is removed and reported instead. */
  public @Nullable Object liveContent(Claim<K, Object> claim) {
    Object content = claim.content();
    // The listener may write the key again.
    for (; content != null && expiry.isExpired(content); content = claim.content()) {
      claim.remove(RemovalCause.EXPIRED);
      claim.report();
    }
    return content;
  }

  /** Expires the key's content now, unless that would mean waiting; then the timer will. */
  public void expireIfFree(K key, int hashCode) {
    try (Claim<K, Object> claim = store.tryClaim(key, hashCode)) {
      if (claim != null) {
        liveContent(claim);
      }
    }
  }

  /** Stores content under a held key, and returns the content that it replaced. */
  public @Nullable Object set(Claim<K, Object> claim, Object content, int weight) {
    Object replaced = claim.set(content, weight);
    sweeper.expect(Expiring.deadlineOf(content));
    return replaced;
  }

  public void deadlineMoved(K key, int hashCode, Expiring content, long previous) {
    long deadline = content.deadline();
    if (deadline < previous) {
      store.reschedule(key, hashCode);
      sweeper.expect(deadline);
    }
  }

  public boolean isWeighing() {
    return weighing;
  }

  /** Returns the weight to store content with. Call it while the key is held. */
  public int weigh(K key, V value, Object content) {
    if (!weighing) {
      return 1;
    }
    Weigher<? super K, ? super V> weigher = parts.weigher();
    if (weigher == null) {
      Sizer sizer = parts.context().sizer();
      int overhead = entryBytes + (content instanceof Expiring ? DEADLINE_BYTES : 0);
      // A double neither overflows nor wraps when it is cast.
      double bytes =
          (double) overhead + sizer.sizeOf(key) + sizer.sizeOf(Expiring.valueOf(content));
      return (int) bytes;
    }
    int weight;
    try {
      weight = weigher.weigh(key, value);
    } catch (Exception e) {
      Interrupts.restoreAfter(e);
      throw new CacheException("The weigher of cache '" + parts.name() + "' failed", e);
    }
    if (weight < 0) {
      throw new CacheException("The weigher of cache '" + parts.name() + "' returned " + weight);
    }
    return weight;
  }

  /** Returns the entries' bytes, or -1 if they are not weighed. */
  public long bytes() {
    return weighing ? store.weight() : -1;
  }

  /** Sets the bound, which may be {@link Store#UNBOUNDED}. With no bound, the budget applies. */
  public void setMaxEntries(long maxEntries) {
    changeBound(Setting.MAX_ENTRIES, maxEntries, () -> applyBounds(maxEntries, store.maxWeight()));
  }

  /** Sets the bound, which may be {@link Store#UNBOUNDED}. With no bound, the budget applies. */
  public void setMaxBytes(long maxBytes) {
    changeBound(Setting.MAX_BYTES, maxBytes, () -> applyBounds(store.maxEntries(), maxBytes));
  }

  private void changeBound(Setting<Long> setting, long bound, Runnable change) {
    if (bound <= 0) {
      throw new IllegalArgumentException(
          setting.name() + " of cache '" + parts.name() + "' must be positive, not " + bound);
    }
    boundsLock.lock();
    try {
      if (!closed) {
        change.run();
      }
    } finally {
      boundsLock.unlock();
    }
    store.shed();
  }

  private void applyBounds(long maxEntries, long maxBytes) {
    boolean shared =
        maxEntries == UNBOUNDED && maxBytes == UNBOUNDED && !parts.configuration().unbounded();
    boolean needsBytes = shared || maxBytes != UNBOUNDED;
    if (needsBytes && !weighing) {
      startWeighing();
    }
    store.setBounds(maxEntries, maxBytes);
    if (shared != store.sharesBudget()) {
      store.setBudget(shared ? parts.context().budget() : null);
    }
    weighing = needsBytes;
  }

  private void startWeighing() {
    weighing = true;
    boolean done = false;
    try {
      for (Iterator<K> keys = store.keys(); keys.hasNext(); ) {
        K key = keys.next();
        try (Claim<K, Object> claim = claim(key, key.hashCode())) {
          Object content = claim.content();
          if (content != null) {
            V value = parts.copier().load(Expiring.valueOf(content));
            claim.reweigh(weigh(parts.copier().copy(key), value, content));
          }
        }
      }
      done = true;
    } finally {
      weighing = done;
    }
  }

  public void close() {
    boundsLock.lock();
    try {
      closed = true;
      store.setBudget(null);
    } finally {
      boundsLock.unlock();
    }
    sweeper.close();
    store.clear();
  }
}
