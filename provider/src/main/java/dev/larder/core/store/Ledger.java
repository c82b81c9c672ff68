package dev.larder.core.store;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The books of a store: which entry has which slot, and by slot its weight, its place in the
 * eviction order, its timer and its budget stamp. The arrays for weights, timers and stamps exist
 * only once an entry needs them. Guarded by the store's lock, except where a method says otherwise.
 */
final class Ledger<K> implements Policy.Entries, ReadBuffer.Sink {
  private static final int MIN_CAPACITY = 16;
  private static final int MAX_CAPACITY = 1 << 29;
  private static final int[] SAME_SLOTS = {};

  /** The most entries that a store can hold, with room for the newcomer that evicts one. */
  static final int MAX_ENTRIES = MAX_CAPACITY - 2;

  private final Policy policy;
  private final ReadBuffer reads;
  private @Nullable Node<K>[] nodes = newNodes(MIN_CAPACITY);

  /** Null while every entry weighs 1. */
  private volatile int @Nullable [] weights;

  /** Odd while entries are changing their slots. */
  private volatile int renumberings;

  private @Nullable TimerWheel timers;
  private @Nullable Share share;

  private int[] freeSlots = new int[4];
  private int freeCount;
  private int count;
  private long totalWeight;

  Ledger(Function<Policy.Entries, Policy> policyFactory, ReadBuffer reads) {
    this.reads = reads;
    this.policy = policyFactory.apply(this);
    policy.resize(MIN_CAPACITY, SAME_SLOTS);
  }

  int count() {
    return count;
  }

  long totalWeight() {
    return totalWeight;
  }

  int capacity() {
    return nodes.length;
  }

  /** Returns what a node is charged, or -1 if that cannot be told just now. Needs no lock. */
  int chargeOf(Node<K> node) {
    int before = renumberings;
    int slot = node.slot;
    int[] weights = this.weights;
    int charge = weights == null ? 1 : slot < weights.length ? weights[slot] : -1;
    VarHandle.acquireFence();
    return slot != Policy.NONE && (before & 1) == 0 && renumberings == before ? charge : -1;
  }

  @Override
  public int weight(int slot) {
    int[] weights = this.weights;
    return weights == null ? 1 : weights[slot];
  }

  @Override
  public int hash(int slot) {
    return node(slot).hash;
  }

  void add(Node<K> node, int weight) {
    // Pending hits come before the newcomer, and must not meet a slot that has changed hands.
    replayReads();
    if (freeCount == 0 && count + 1 == nodes.length) {
      grow();
    }
    int slot = freeCount > 0 ? freeSlots[freeCount - 1] : count + 1;
    setWeight(slot, weight);
    freeCount = Math.max(0, freeCount - 1);
    count++;
    nodes[slot] = node;
    node.slot = slot;
    policy.add(slot);
    totalWeight += weight;
    if (share != null) {
      share.add(slot, node.hash, weight);
    }
  }

  /** Returns the weight gained. */
  long reweigh(Node<K> node, int weight) {
    int old = weight(node.slot);
    if (weight != old) {
      setWeight(node.slot, weight);
      policy.reweigh(node.slot, old);
      totalWeight += (long) weight - old;
      if (share != null) {
        share.reweigh(node.slot, (long) weight - old);
      }
    }
    return (long) weight - old;
  }

  void remove(Node<K> node, boolean evicted) {
    int slot = node.slot;
    if (freeCount == freeSlots.length) {
      freeSlots = Arrays.copyOf(freeSlots, freeCount * 2);
    }
    policy.remove(slot, evicted);
    if (timers != null) {
      timers.cancel(slot);
    }
    totalWeight -= weight(slot);
    if (share != null) {
      share.remove(node, weight(slot), evicted);
    }
    nodes[slot] = null;
    node.slot = Policy.NONE;
    freeSlots[freeCount++] = slot;
    count--;
  }

  /** Gives memory back if most slots are free, and returns whether it did. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock alone.
  boolean compact() {
    if (count >= nodes.length / 4 || nodes.length == MIN_CAPACITY) {
      return false;
    }
    replayReads();
    int[] renumbered = new int[nodes.length];
    @Nullable Node<K>[] packed = newNodes(Math.max(MIN_CAPACITY, 4 * Integer.highestOneBit(count)));
    renumberings++;
    VarHandle.storeStoreFence();
    int next = 1;
    for (Node<K> node : nodes) {
      if (node != null) {
        renumbered[node.slot] = next;
        node.slot = next;
        packed[next++] = node;
      }
    }
    nodes = packed;
    resizeFeatures(packed.length, renumbered);
    renumberings++;
    freeSlots = new int[4];
    freeCount = 0;
    return true;
  }

  void replayReads() {
    reads.replay(this);
  }

  @Override
  public void replay(int[] uses, int count, int scale) {
    if (share != null) {
      share.replay(uses, count, scale, this);
    }
    // A slow reader may add a slot from before the store shrank, so keep them in range.
    int mask = nodes.length - 1;
    for (int i = 0; i < count; i++) {
      uses[i] &= mask;
    }
    policy.touch(uses, 0, count);
  }

  @Nullable Node<K> nodeAt(int slot) {
    return slot < nodes.length ? nodes[slot] : null;
  }

  /** Returns the entry to evict. There must be one, and pending hits must have been replayed. */
  Node<K> victim() {
    return node(policy.victim());
  }

  /** Returns the entries, the least valued first. */
  Node<K>[] inOrder() {
    replayReads();
    int[] slots = policy.order(count);
    Node<K>[] ordered = newNodes(count);
    Arrays.setAll(ordered, i -> node(slots[i]));
    return ordered;
  }

  void schedule(Node<K> node, long deadline) {
    if (timers == null && deadline != Expiring.NEVER) {
      timers = new TimerWheel(nodes.length);
    }
    if (timers != null) {
      timers.schedule(node.slot, deadline);
    }
  }

  /** Returns an entry whose timer has fired, which the caller must schedule again. */
  @Nullable Node<K> peekDue(long now) {
    return timers == null ? null : nodes[timers.peek(now)];
  }

  long nextDue() {
    return timers == null ? Expiring.NEVER : timers.nextDue();
  }

  /** Moves the store's weight from the budget it had, if any, to the new one, if any. */
  void setShare(@Nullable Share next) {
    replayReads();
    if (share != null) {
      share.leave();
    }
    share = next;
    if (next != null) {
      for (int slot : policy.order(count)) {
        next.add(slot, hash(slot), weight(slot));
      }
    }
  }

  private Node<K> node(int slot) {
    return requireNonNull(nodes[slot]);
  }

  private void setWeight(int slot, int weight) {
    int[] weights = this.weights;
    if (weights == null) {
      if (weight == 1) {
        return;
      }
      weights = new int[nodes.length];
      Arrays.fill(weights, 1);
      this.weights = weights;
    }
    weights[slot] = weight;
  }

  private void grow() {
    // Growth can run out of memory. The capacity changes last, so a failure leaves the books whole.
    @Nullable Node<K>[] grown = Arrays.copyOf(nodes, nodes.length * 2);
    resizeFeatures(grown.length, SAME_SLOTS);
    nodes = grown;
  }

  private void resizeFeatures(int capacity, int[] renumbered) {
    int[] weights = this.weights;
    if (weights != null) {
      this.weights = resized(weights, capacity, renumbered);
    }
    if (timers != null) {
      timers.resize(capacity, renumbered);
    }
    if (share != null) {
      share.resize(capacity, renumbered);
    }
    policy.resize(capacity, renumbered);
  }

  /** Resizes an array that has a number for each slot, as {@link Policy#resize} describes. */
  static int[] resized(int[] bySlot, int capacity, int[] renumbered) {
    if (renumbered.length == 0) {
      return Arrays.copyOf(bySlot, capacity);
    }
    int[] resized = new int[capacity];
    for (int slot = 1; slot < renumbered.length; slot++) {
      resized[renumbered[slot]] = bySlot[slot];
    }
    return resized;
  }

  @SuppressWarnings("unchecked")
  private static <K> Node<K>[] newNodes(int length) {
    return (Node<K>[]) new Node<?>[length];
  }
}
