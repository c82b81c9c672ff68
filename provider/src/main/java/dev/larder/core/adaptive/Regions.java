package dev.larder.core.adaptive;

import static dev.larder.core.store.Policy.NONE;

import dev.larder.core.store.Policy;
import java.util.function.IntConsumer;

/**
 * The window and the main region as two queues of slots, with each slot's score, the hits that are
 * not yet part of it, and the epoch of its last use. One array holds it all, so that a hit finds
 * its slot in one cache line.
 */
final class Regions {
  static final int WINDOW = 0;
  static final int MAIN = 1;

  // A node is the index of its first field. Nodes 0 and 1 close the two rings; the slots follow.
  private static final int PREVIOUS = 0;
  private static final int NEXT = 1;
  private static final int STATE = 2;
  private static final int LAST_USE = 3;
  private static final int FIELDS = 4;

  // A state is, from its lowest bit: the region, a bit set while in use, the hits, the score.
  private static final int REGION_MASK = 1;
  private static final int IN_USE = 2;
  private static final int HITS_SHIFT = 2;
  private static final int SCORE_SHIFT = Integer.SIZE - Scores.BITS;
  private static final int HITS_MASK = (1 << SCORE_SHIFT) - (1 << HITS_SHIFT);

  private final int[] nodes;

  Regions(int capacity) {
    nodes = new int[Math.multiplyExact(capacity + 2, FIELDS)];
    nodes[ring(MAIN) + PREVIOUS] = ring(MAIN);
    nodes[ring(MAIN) + NEXT] = ring(MAIN);
  }

  /** Returns a copy with another capacity and, unless {@code renumbered} is empty, other slots. */
  Regions resized(int capacity, int[] renumbered) {
    Regions copy = new Regions(capacity);
    if (renumbered.length == 0) {
      System.arraycopy(nodes, 0, copy.nodes, 0, Math.min(nodes.length, copy.nodes.length));
      return copy;
    }
    for (int region = WINDOW; region <= MAIN; region++) {
      for (int slot = first(region); slot != NONE; slot = after(slot)) {
        copy.nodes[node(renumbered[slot]) + STATE] = nodes[node(slot) + STATE];
        copy.nodes[node(renumbered[slot]) + LAST_USE] = lastUse(slot);
        link(copy.nodes, node(renumbered[slot]), ring(region));
      }
    }
    return copy;
  }

  /** Puts a slot that is in no queue at the end of the window. */
  void add(int slot, int score, int epoch) {
    nodes[node(slot) + LAST_USE] = epoch;
    enqueue(slot, WINDOW, score);
  }

  private void enqueue(int slot, int region, int score) {
    nodes[node(slot) + STATE] = score << SCORE_SHIFT | IN_USE | region;
    link(nodes, node(slot), ring(region));
  }

  void remove(int slot) {
    unlink(nodes, node(slot));
    nodes[node(slot) + STATE] = 0;
  }

  /** Moves a slot to the end of a queue with a new score, which takes the place of its hits. */
  void requeue(int slot, int region, int score) {
    unlink(nodes, node(slot));
    enqueue(slot, region, score);
  }

  /** Counts a hit on each slot that is in use, and moves it to the end of its queue. */
  void touch(
      int[] slots, int from, int to, LruShadow lru, Policy.Entries entries, IntConsumer renewals) {
    int epoch = lru.epoch();
    int[] nodes = this.nodes;
    for (int i = from; i < to; i++) {
      int node = node(slots[i]);
      int state = nodes[node + STATE];
      if ((state & IN_USE) != 0) {
        // Without a branch: the count is full for hot keys only, which no predictor can foresee.
        int isNotFull = ((state & HITS_MASK) - HITS_MASK) >>> (Integer.SIZE - 1);
        nodes[node + STATE] = state + (isNotFull << HITS_SHIFT);
        if (nodes[node + LAST_USE] != epoch) {
          lru.hit(nodes[node + LAST_USE], entries.weight(slots[i]));
          nodes[node + LAST_USE] = epoch;
          epoch = lru.epoch();
          renewals.accept(slots[i]);
        }
        unlink(nodes, node);
        link(nodes, node, ring(state & REGION_MASK));
      }
    }
  }

  /** Returns the slot that has waited longest in a queue, or {@code NONE}. */
  int first(int region) {
    return slot(nodes[ring(region) + NEXT]);
  }

  /** Returns the next slot in the same queue, or {@code NONE}. */
  int after(int slot) {
    return slot(nodes[node(slot) + NEXT]);
  }

  int region(int slot) {
    return nodes[node(slot) + STATE] & REGION_MASK;
  }

  int hits(int slot) {
    return (nodes[node(slot) + STATE] & HITS_MASK) >>> HITS_SHIFT;
  }

  int lastUse(int slot) {
    return nodes[node(slot) + LAST_USE];
  }

  int score(int slot) {
    return nodes[node(slot) + STATE] >>> SCORE_SHIFT;
  }

  private static void link(int[] nodes, int node, int ring) {
    int last = nodes[ring + PREVIOUS];
    nodes[node + PREVIOUS] = last;
    nodes[node + NEXT] = ring;
    nodes[last + NEXT] = node;
    nodes[ring + PREVIOUS] = node;
  }

  private static void unlink(int[] nodes, int node) {
    int previous = nodes[node + PREVIOUS];
    int next = nodes[node + NEXT];
    nodes[previous + NEXT] = next;
    nodes[next + PREVIOUS] = previous;
  }

  private static int ring(int region) {
    return region * FIELDS;
  }

  private static int node(int slot) {
    return (slot + 2) * FIELDS;
  }

  private static int slot(int node) {
    return Math.max(NONE, node / FIELDS - 2);
  }
}
