package dev.larder.core.store;

/**
 * Decides which entry leaves next.
 *
 * <p>A policy knows entries only by slot: a small positive number that an entry keeps while it is
 * stored. It holds its state in primitive arrays indexed by slot, so that recording a hit writes no
 * reference (which would cost a garbage collector barrier) and touches nothing that readers load.
 *
 * <p>Every method runs under the store's lock, and none but {@link #resize} may do work in
 * proportion to the number of entries.
 */
public interface Policy {
  /** Stands for no entry. Slot 0 is never given to one. */
  int NONE = 0;

  /** What a policy may ask about the entries that it orders. */
  interface Entries {
    /** The entry's weight, which may be zero. */
    int weight(int slot);

    /** The hash code of the entry's key. */
    int hash(int slot);
  }

  /** Takes in a new entry. */
  void add(int slot);

  /**
   * Replays the hits {@code slots[from]} to {@code slots[to - 1]}, oldest first. Under contention
   * they are a sample, and may name {@link #NONE} or a free slot, which must be passed over; all
   * are below the capacity.
   */
  void touch(int[] slots, int from, int to);

  /** Notes that an entry's weight has changed from {@code oldWeight}. */
  void reweigh(int slot, int oldWeight);

  /** Forgets an entry, whose weight and hash can still be asked for. */
  void remove(int slot, boolean evicted);

  /**
   * Returns the entry to evict, or {@link #NONE} if there is none. The store asks only when it is
   * over its bound or its budget, after adding the newcomer, and always removes the answer. The
   * policy is not told the bound, which under a shared budget is whatever the store holds now.
   */
  int victim();

  /** Returns every entry's slot, the least valued first. */
  int[] order(int count);

  /**
   * Makes room for slots below {@code capacity}.
   *
   * @param renumbered empty when entries keep their slots; otherwise each old slot's new number,
   *     with {@link #NONE} for the free ones. {@link Entries} already answers by the new numbers.
   */
  void resize(int capacity, int[] renumbered);
}
