package dev.larder.core.store;

import java.util.Arrays;

/** Exact LRU: a circular list threaded through one array, with slot 0 as its head. */
public final class LruPolicy implements Policy {
  /** In place of a link: the slot is not in the list. */
  private static final int FREE = -1;

  /** A slot's older neighbour is at twice its number, and its newer one right after. */
  private int[] links = new int[2];

  @Override
  public void add(int slot) {
    int newest = links[0];
    links[2 * slot] = newest;
    links[2 * slot + 1] = NONE;
    links[2 * newest + 1] = slot;
    links[0] = slot;
  }

  @Override
  public void touch(int[] slots, int from, int to) {
    int[] links = this.links;
    int newest = links[0];
    for (int i = from; i < to; i++) {
      int slot = slots[i];
      int older = links[2 * slot];
      int newer = links[2 * slot + 1];
      if (older == FREE || slot == NONE || slot == newest) {
        continue;
      }
      links[2 * older + 1] = newer;
      links[2 * newer] = older;
      links[2 * slot] = newest;
      links[2 * newest + 1] = slot;
      newest = slot;
    }
    // The newest entry's link to the head is never read above, so it is closed only once.
    links[2 * newest + 1] = NONE;
    links[0] = newest;
  }

  @Override
  public void reweigh(int slot, int oldWeight) {}

  @Override
  public void remove(int slot, boolean evicted) {
    int older = links[2 * slot];
    int newer = links[2 * slot + 1];
    links[2 * older + 1] = newer;
    links[2 * newer] = older;
    links[2 * slot] = FREE;
  }

  @Override
  public int victim() {
    return links[1];
  }

  @Override
  public int[] order(int count) {
    int[] order = new int[count];
    for (int i = 0, slot = links[1]; i < count; i++, slot = links[2 * slot + 1]) {
      order[i] = slot;
    }
    return order;
  }

  @Override
  public void resize(int capacity, int[] renumbered) {
    int[] old = links;
    int[] resized = new int[2 * capacity];
    Arrays.fill(resized, FREE);
    if (renumbered.length == 0) {
      System.arraycopy(old, 0, resized, 0, old.length);
    } else {
      for (int slot = 0; slot < renumbered.length; slot++) {
        if (slot == NONE || renumbered[slot] != NONE) {
          resized[2 * renumbered[slot]] = renumbered[old[2 * slot]];
          resized[2 * renumbered[slot] + 1] = renumbered[old[2 * slot + 1]];
        }
      }
    }
    links = resized;
  }
}
