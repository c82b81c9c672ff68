package dev.larder.core.engine;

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

  /** Returns a claim for each key, in the keys' order. The caller must close them. */
  static <K> List<Claim<K, Object>> claimAll(Heap<K, ?> heap, List<K> keys, int[] hashCodes) {
    // Going by hash code makes two overlapping batches meet at their first shared key.
    long[] hashAndIndex = new long[keys.size()];
    Arrays.setAll(hashAndIndex, i -> (long) hashCodes[i] << Integer.SIZE | i);
    Arrays.sort(hashAndIndex);
    List<Claim<K, Object>> held = new ArrayList<>(keys.size());
    try {
      while (held.size() < keys.size()) {
        int index = (int) hashAndIndex[held.size()];
        K key = keys.get(index);
        Claim<K, Object> claim =
            held.isEmpty()
                ? heap.claim(key, hashCodes[index])
                : heap.tryClaim(key, hashCodes[index]);
        if (claim != null) {
          held.add(claim);
        } else {
          release(held);
          heap.claim(key, hashCodes[index]).close();
        }
      }
      List<Claim<K, Object>> inKeyOrder = new ArrayList<>(held);
      for (int i = 0; i < hashAndIndex.length; i++) {
        inKeyOrder.set((int) hashAndIndex[i], held.get(i));
      }
      return inKeyOrder;
    } catch (RuntimeException | Error e) {
      release(held);
      throw e;
    }
  }

  private static <K> void release(List<Claim<K, Object>> held) {
    while (!held.isEmpty()) {
      held.remove(held.size() - 1).close();
    }
  }
}
