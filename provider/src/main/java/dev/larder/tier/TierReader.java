package dev.larder.tier;

import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Failures;
import dev.larder.jcache.cache.Heap;
import dev.larder.jcache.expiry.Expiry;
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
  private final Expiry expiry;

  TierReader(SecondLevel<K, V> level, Expiry expiry) {
    this.level = level;
    this.copies = level.copies;
    this.heap = copies.heap();
    this.expiry = expiry;
  }

  Lookup<K> lookup(K key) {
    return new Lookup<>(key, level.translator.encodeKey(key));
  }

  /** Reads keys that the caller does not hold. One that is busy is read, but not promoted. */
  void promote(List<Lookup<K>> lookups) {
    Throwable failure = null;
    try {
      for (Lookup<K> lookup : lookups) {
        lookup.claim = heap.store().tryClaim(lookup.key, lookup.key.hashCode());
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
    Failures.rethrow(failure);
  }

  /** Fills in the lookups with one call, and makes the heap agree for those that have a claim. */
  void read(List<Lookup<K>> lookups) {
    List<byte[]> keys = new ArrayList<>(lookups.size());
    try {
      for (Lookup<K> lookup : lookups) {
        keys.add(lookup.encodedKey);
        if (lookup.claim != null) {
          heap.liveContent(lookup.claim);
          lookup.ticket = copies.expect(lookup.claim);
        }
      }
      long sent = expiry.now();
      List<@Nullable Stored> entries = level.backend.readAll(keys);
      // A server's lifetimes count from before it answered, so that no copy outlives its entry.
      long asked = level.shared ? sent : expiry.now();
      for (int i = 0; i < lookups.size(); i++) {
        receive(lookups.get(i), entries.get(i), asked);
      }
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
    lookup.content = null;
    Copy held = claim == null ? null : copies.ifValid(claim.content());
    if (held != null && held.stamp == lookup.stamp) {
      lookup.content = held.content;
      return;
    }
    V value = entry == null ? null : level.translator.decode(entry.value());
    if (entry != null && value != null) {
      Object content = level.translator.content(value, entry, asked);
      if (Expiring.deadlineOf(content) > expiry.now()) {
        lookup.content = content;
        if (claim != null && lookup.ticket != null) {
          Copy copy = level.copy(content, entry.stamp(), lookup.ticket, asked);
          copies.keep(claim, copy, heap.weigh(lookup.key, value, copy));
        }
        return;
      }
    }
    if (claim != null) {
      copies.drop(claim);
    }
  }
}
