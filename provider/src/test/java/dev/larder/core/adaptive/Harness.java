package dev.larder.core.adaptive;

import dev.larder.core.store.Policy;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** The least store that can drive a policy. */
final class Harness implements Policy.Entries {
  final Policy policy = new AdaptivePolicy(this);
  final Map<Integer, Integer> slotByKey = new HashMap<>();
  private final Deque<Integer> freeSlots = new ArrayDeque<>();
  private int[] keys = new int[1];
  private int[] weights = new int[1];
  long bound;
  long weight;
  int questions;

  Harness(long bound) {
    this.bound = bound;
  }

  @Override
  public int weight(int slot) {
    questions++;
    return weights[slot];
  }

  @Override
  public int hash(int slot) {
    return keys[slot];
  }

  int capacity() {
    return keys.length;
  }

  /** Makes so many requests for entries of weight 1, and returns the share that hit. */
  double hitRatio(int requests, IntUnaryOperator keyOfRequest) {
    int hits = 0;
    for (int i = 0; i < requests; i++) {
      hits += request(keyOfRequest.applyAsInt(i), 1) ? 1 : 0;
    }
    return (double) hits / requests;
  }

  boolean request(int key, int newWeight) {
    Integer slot = slotByKey.get(key);
    if (slot == null) {
      add(key, newWeight);
    } else {
      policy.touch(new int[] {slot}, 0, 1);
      int oldWeight = weights[slot];
      weights[slot] = newWeight;
      weight += newWeight - oldWeight;
      policy.reweigh(slot, oldWeight);
    }
    trim();
    return slot != null;
  }

  void trim() {
    while (weight > bound && !slotByKey.isEmpty()) {
      remove(keys[policy.victim()], true);
    }
  }

  void remove(int key, boolean evicted) {
    int slot = slotByKey.remove(key);
    policy.remove(slot, evicted);
    weight -= weights[slot];
    freeSlots.push(slot);
  }

  /** Gives the entries the lowest slots, and returns each old slot's new number. */
  int[] compact() {
    int[] renumbered = new int[keys.length];
    int[] oldWeights = weights;
    keys = new int[slotByKey.size() + 1];
    weights = new int[keys.length];
    int slot = 0;
    for (Map.Entry<Integer, Integer> entry : slotByKey.entrySet()) {
      renumbered[entry.getValue()] = ++slot;
      keys[slot] = entry.getKey();
      weights[slot] = oldWeights[entry.setValue(slot)];
    }
    freeSlots.clear();
    policy.resize(keys.length, renumbered);
    return renumbered;
  }

  private void add(int key, int newWeight) {
    if (freeSlots.isEmpty()) {
      int old = keys.length;
      keys = Arrays.copyOf(keys, 2 * old);
      weights = Arrays.copyOf(weights, 2 * old);
      policy.resize(2 * old, new int[0]);
      for (int slot = old; slot < 2 * old; slot++) {
        freeSlots.add(slot);
      }
    }
    int slot = freeSlots.pop();
    keys[slot] = key;
    weights[slot] = newWeight;
    weight += newWeight;
    slotByKey.put(key, slot);
    policy.add(slot);
  }
}
