package dev.larder.tier;

import dev.larder.core.engine.Heap;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Failures;
import dev.larder.spi.Change;
import dev.larder.spi.Stored;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads entries from the back end, and promotes them to the heap. */
final class TierReader<K, V> {
  private final SecondLevel<K, V> level;
  private final Copies<K, V> copies;
  private final Heap<K, V> heap;
  private final Lifetimes lifetimes;
  private final LifetimeCap<K> cap;

  TierReader(SecondLevel<K, V> level, LifetimeCap<K> cap) {
    this.level = level;
    this.copies = level.copies;
    this.heap = copies.heap();
    this.lifetimes = level.lifetimes;
    this.cap = cap;
  }

  /** Reads keys that the caller does not hold. One that is busy is read, but not promoted. */
  void promote(List<Lookup<K>> lookups) {
    Throwable failure = null;
    try {
      for (Lookup<K> lookup : lookups) {
        lookup.claim = heap.tryClaim(lookup.key, lookup.key.hashCode());
      }
      read(lookups);
    } catch (Throwable thrown) {
      failure = thrown;
    }
    for (Lookup<K> lookup : lookups) {
      try {
        if (lookup.claim != null) {
          lookup.claim.close();
        }
      } catch (Throwable thrown) {
        failure = Failures.merge(failure, thrown);
      }
    }
    heap.room().afterWrite();
    Failures.rethrow(failure);
  }

  /**
   * Fills in the lookups with one call, and makes the heap agree for those that have a claim.
   *
   * @return false if the back end was bypassed, and all count as misses
   */
  boolean read(List<Lookup<K>> lookups) {
    List<byte[]> keys = new ArrayList<>(lookups.size());
    try {
      for (Lookup<K> lookup : lookups) {
        keys.add(lookup.encodedKey);
        lookup.stamp = Change.ANY;
        lookup.content = null;
        if (lookup.claim != null) {
          heap.liveContent(lookup.claim);
          lookup.ticket = copies.expect(lookup.claim);
        }
      }
      long sent = lifetimes.now();
      List<@Nullable Stored> entries = level.outage.ask(() -> level.backend.readAll(keys));
      if (entries == null) {
        return false;
      }
      // A server's lifetimes count from before it answered, so that no copy outlives its entry.
      long asked = level.shared ? sent : lifetimes.now();
      for (int i = 0; i < lookups.size(); i++) {
        receive(lookups.get(i), entries.get(i), asked);
      }
      return true;
    } finally {
      for (Lookup<K> lookup : lookups) {
        if (lookup.claim != null) {
          copies.settle(lookup.claim);
        }
      }
    }
  }

  private void receive(Lookup<K> lookup, @Nullable Stored entry, long asked) {
    Claim<K, Object> claim = lookup.claim;
    lookup.stamp = entry == null ? Change.ABSENT : entry.stamp();
    Copy held = claim == null ? null : copies.ifValid(claim.content());
    if (held != null && held.stamp == lookup.stamp) {
      lookup.content = held.content;
      return;
    }
    V value = entry == null ? null : level.translator.decode(entry.value());
    if (entry != null && value != null) {
      Object content =
          cap.apply(lookup, entry, level.translator.content(value, entry, asked), asked);
      if (content == null) {
        lookup.stamp = Change.ABSENT;
      } else if (Expiring.deadlineOf(content) > lifetimes.now()) {
        lookup.content = content;
        if (claim != null && lookup.ticket != null) {
          Copy copy = level.copy(content, entry.stamp(), lookup.ticket, asked);
          heap.set(claim, copy, heap.weigh(claim, lookup.key, value, copy));
        }
        return;
      }
    }
    if (claim != null) {
      copies.lapse(claim);
    }
  }
}
