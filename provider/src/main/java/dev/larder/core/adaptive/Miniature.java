package dev.larder.core.adaptive;

import dev.larder.core.store.Policy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** A small cache of hash codes alone, on which a policy is tried out. */
final class Miniature implements Policy.Entries {
  final WindowedPolicy policy = new WindowedPolicy(this, slot -> {});
  private final Map<Integer, Integer> slotByHash = new HashMap<>();
  private final int[] touched = new int[1];

  /** A free slot holds the next free one in place of a hash code. */
  private int[] hashes = new int[1];

  private int[] weights = new int[1];
  private int firstFree = Policy.NONE;

  @Override
  public int weight(int slot) {
    return weights[slot];
  }

  @Override
  public int hash(int slot) {
    return hashes[slot];
  }

  /** Returns whether the key was there, as it is afterwards. */
  boolean request(int hash, int weight) {
    Integer known = slotByHash.get(hash);
    if (known != null) {
      touched[0] = known;
      policy.touch(touched, 0, 1);
      int oldWeight = weights[known];
      weights[known] = weight;
      policy.reweigh(known, oldWeight);
      return true;
    }
    int slot = takeSlot();
    hashes[slot] = hash;
    weights[slot] = weight;
    slotByHash.put(hash, slot);
    policy.add(slot);
    return false;
  }

  void forget(int hash) {
    Integer slot = slotByHash.get(hash);
    if (slot != null) {
      remove(slot, false);
    }
  }

  void forgetIf(IntPredicate test) {
    for (int hash : List.copyOf(slotByHash.keySet())) {
      if (test.test(hash)) {
        forget(hash);
      }
    }
  }

  void trim(long mostWeight, int mostEntries) {
    while (policy.totalWeight() > mostWeight || policy.count() > mostEntries) {
      remove(policy.victim(), true);
    }
  }

  private void remove(int slot, boolean evicted) {
    policy.remove(slot, evicted);
    slotByHash.remove(hashes[slot]);
    free(slot);
  }

  private int takeSlot() {
    if (firstFree == Policy.NONE) {
      int old = hashes.length;
      hashes = Arrays.copyOf(hashes, 2 * old);
      weights = Arrays.copyOf(weights, 2 * old);
      policy.resize(2 * old, new int[0]);
      for (int slot = old; slot < 2 * old; slot++) {
        free(slot);
      }
    }
    int slot = firstFree;
    firstFree = hashes[slot];
    return slot;
  }

  private void free(int slot) {
    hashes[slot] = firstFree;
    firstFree = slot;
  }
}
