package dev.larder.jcache.cache;

import dev.larder.copy.Copier;
import dev.larder.core.store.Claim;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Locks several keys without ever waiting for one while holding another, so that a bulk operation
 * is never part of a deadlock and a slow key holds up none of its fellows.
 */
final class BulkClaims {
  private BulkClaims() {}

  /** Returns a mutation for each key, in the keys' order. The caller must close their claims. */
  static <K, V> List<Mutation<K, V>> claimAll(Heap<K, V> heap, List<K> keys, Copier copier) {
    // Going by hash code makes two overlapping batches meet at their first shared key.
    long[] hashAndIndex = new long[keys.size()];
    Arrays.setAll(hashAndIndex, i -> (long) keys.get(i).hashCode() << Integer.SIZE | i);
    Arrays.sort(hashAndIndex);

    List<Mutation<K, V>> held = new ArrayList<>(keys.size());
    try {
      while (held.size() < keys.size()) {
        long next = hashAndIndex[held.size()];
        K key = keys.get((int) next);
        int hashCode = (int) (next >> Integer.SIZE);
        Claim<K, Object> claim =
            held.isEmpty() ? heap.claim(key, hashCode) : heap.store().tryClaim(key, hashCode);
        if (claim != null) {
          held.add(new Mutation<>(key, hashCode, claim, copier));
        } else {
          release(held);
          heap.claim(key, hashCode).close();
        }
      }
      List<Mutation<K, V>> inKeyOrder = new ArrayList<>(held);
      for (int i = 0; i < hashAndIndex.length; i++) {
        inKeyOrder.set((int) hashAndIndex[i], held.get(i));
      }
      return inKeyOrder;
    } catch (RuntimeException | Error e) {
      release(held);
      throw e;
    }
  }

  private static <K, V> void release(List<Mutation<K, V>> held) {
    while (!held.isEmpty()) {
      held.remove(held.size() - 1).claim().close();
    }
  }
}
