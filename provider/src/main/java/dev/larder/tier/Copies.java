package dev.larder.tier;

import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.RemovalListener;
import dev.larder.core.store.Store;
import dev.larder.jcache.cache.Heap;
import dev.larder.jcache.cache.Parts;
import dev.larder.jcache.expiry.Expiry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The heap level of a tiered cache. A copy is made only while its key is held, but is invalidated
 * without any lock, because the news comes on a thread that must not wait.
 */
final class Copies<K, V> {
  private final Heap<K, V> heap;
  private final Store<K, Object> store;
  private final Expiry expiry;
  private final boolean estimatesSizes;

  /** The tickets of copies that are on their way. */
  private final Map<Object, Ticket> expected = new ConcurrentHashMap<>();

  private final AtomicInteger generation = new AtomicInteger();

  Copies(Parts<K, V> parts) {
    RemovalListener<K, Object> departures = parts.departures();
    heap =
        new Heap<>(
            parts,
            (cause, key, content, replacement) -> {
              if (cause == RemovalCause.REMOVED
                  || (cause == RemovalCause.EXPIRED && ((Copy) content).stillborn)) {
                departures.entryRemoved(cause, key, content, replacement);
              }
            });
    store = heap.store();
    expiry = parts.expiry();
    estimatesSizes = parts.weigher() == null;
  }

  Heap<K, V> heap() {
    return heap;
  }

  /** Returns what the store holds, if that is a copy which is neither invalidated nor due. */
  @Nullable Copy ifValid(@Nullable Object held) {
    return held instanceof Copy copy
            && copy.ticket.isValidIn(generation.get())
            && (copy.deadline() == Expiring.NEVER || copy.deadline() > expiry.now())
        ? copy
        : null;
  }

  /** Announces a copy of a held key. Follow it with {@link #settle}, whatever comes of it. */
  Ticket expect(Claim<K, Object> claim) {
    Ticket ticket = new Ticket(generation.get());
    expected.put(claim.key(), ticket);
    return ticket;
  }

  void settle(Claim<K, Object> claim) {
    expected.remove(claim.key());
  }

  void keep(Claim<K, Object> claim, Copy copy, int weight) {
    long overhead = estimatesSizes && heap.isWeighing() ? Copy.OVERHEAD_BYTES : 0;
    heap.set(claim, copy, (int) Math.min(Integer.MAX_VALUE, weight + overhead));
  }

  void drop(Claim<K, Object> claim) {
    claim.remove(RemovalCause.CLEARED);
  }

  void invalidate(K key) {
    // In this order, because a ticket leaves the map only once its copy is in the store.
    Ticket ticket = expected.get(key);
    if (ticket != null) {
      ticket.revoke();
    }
    if (store.peek(key, key.hashCode()) instanceof Copy copy) {
      copy.ticket.revoke();
    }
  }

  /** Invalidates a copy, and frees its room unless that would mean waiting. */
  void discard(K key) {
    invalidate(key);
    if (store.peek(key, key.hashCode()) != null) {
      try (Claim<K, Object> claim = store.tryClaim(key, key.hashCode())) {
        if (claim != null && ifValid(claim.content()) == null) {
          drop(claim);
        }
      }
    }
  }

  void invalidateAll() {
    generation.incrementAndGet();
  }
}
