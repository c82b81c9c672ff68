package dev.larder.tier;

import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.core.engine.Blueprint;
import dev.larder.core.engine.Heap;
import dev.larder.core.engine.Observer;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Stale;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.spi.Change;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The heap level of a tiered cache. A copy is made only while its key is held, but is invalidated
 * without any lock, because the news comes on a thread that must not wait.
 *
 * <p>Beside copies it holds what is left of expired ones, and entries whose keys a disk cannot
 * hold.
 */
final class Copies<K, V> {
  private final Heap<K, V> heap;
  private final Lifetimes lifetimes;

  /** The tickets of copies that are on their way. */
  private final Map<Object, Ticket> expected = new ConcurrentHashMap<>();

  private final AtomicInteger generation = new AtomicInteger();

  Copies(Blueprint<K, V> blueprint, Observer<K> observer) {
    lifetimes = blueprint.lifetimes();
    heap =
        new Heap<>(
            blueprint,
            (cause, key, content, replacement) -> {
              if (!(content instanceof Copy copy)
                  || cause == RemovalCause.REMOVED
                  || (cause == RemovalCause.EXPIRED && copy.stillborn)) {
                observer.entryRemoved(cause, key, content, replacement);
              }
            },
            this::leftoverOf);
  }

  /** Whether this is the content of an entry that lives on the heap alone. */
  static boolean isHeapOnly(@Nullable Object held) {
    return held != null && !(held instanceof Copy) && !(held instanceof Stale);
  }

  Heap<K, V> heap() {
    return heap;
  }

  /** Returns what the heap holds, if that is a copy which is neither invalidated nor due. */
  @Nullable Copy ifValid(@Nullable Object held) {
    return held instanceof Copy copy
            && copy.ticket.isValidIn(generation.get())
            && (copy.deadline() == NEVER || copy.deadline() > lifetimes.now())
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

  void drop(Claim<K, Object> claim) {
    claim.remove(RemovalCause.CLEARED);
  }

  /** Ends a copy whose entry is gone from the back end, perhaps because it expired. */
  void lapse(Claim<K, Object> claim) {
    if (!lifetimes.keepsStale()) {
      drop(claim);
    } else if (claim.content() instanceof Copy) {
      heap.lapse(claim);
    }
  }

  void invalidate(K key) {
    // In this order, because a ticket leaves the map only once its copy is on the heap.
    Ticket ticket = expected.get(key);
    if (ticket != null) {
      ticket.revoke();
    }
    if (heap.peek(key, key.hashCode()) instanceof Copy copy) {
      copy.ticket.revoke();
    }
  }

  /** Invalidates a copy, and frees its room unless that would mean waiting. */
  void discard(K key) {
    invalidate(key);
    if (heap.peek(key, key.hashCode()) instanceof Copy) {
      try (Claim<K, Object> claim = heap.tryClaim(key, key.hashCode())) {
        if (claim != null && claim.content() instanceof Copy copy && ifValid(copy) == null) {
          lapse(claim);
        }
      }
    }
  }

  void invalidateAll() {
    generation.incrementAndGet();
  }

  private @Nullable Stale leftoverOf(Expiring held) {
    if (!(held instanceof Copy copy)) {
      return lifetimes.leftoverOf(held, Change.ABSENT);
    }
    return copy.content instanceof Expiring content && content.deadline() != NEVER
        ? lifetimes.leftoverOf(content, copy.stamp)
        : null;
  }
}
