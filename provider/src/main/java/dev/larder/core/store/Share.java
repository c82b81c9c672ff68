package dev.larder.core.store;

import java.util.Arrays;

/** A store's part in a {@link Budget}: the epoch in which each of its entries was last used. */
final class Share {
  static final long EMPTY = Long.MAX_VALUE;

  final Budget budget;
  final Store<?, ?> store;

  /** When the store's coldest entry was last used. It may have been used again since. */
  volatile long coldestEpoch = EMPTY;

  /**
   * The low half of each slot's epoch. Readers write it without a lock; a lost write is harmless.
   */
  private int[] stamps;

  Share(Budget budget, Store<?, ?> store, int capacity) {
    this.budget = budget;
    this.store = store;
    stamps = new int[capacity];
    Arrays.fill(stamps, (int) budget.epoch());
  }

  void stamp(int slot) {
    int[] stamps = this.stamps;
    int index = slot & (stamps.length - 1);
    int now = (int) budget.epoch();
    // Most hits find the stamp current, and so leave its cache line shared.
    if (stamps[index] != now) {
      stamps[index] = now;
    }
  }

  /** Notes which entry is the coldest now, if any, and returns its epoch. */
  long publishColdest(int slot) {
    long epoch = EMPTY;
    if (slot != Policy.NONE) {
      int stamp = stamps[slot];
      long now = budget.epoch();
      epoch = now - Math.abs((long) ((int) now - stamp));
    }
    if (epoch != coldestEpoch) {
      coldestEpoch = epoch;
    }
    return epoch;
  }

  void resize(int capacity, int[] renumbered) {
    stamps = Ledger.resized(stamps, capacity, renumbered);
  }
}
