package dev.larder.core.store;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chained hash table whose nodes are the cache's entries. Beside a {@code ConcurrentHashMap} of
 * entries it saves 32 bytes and a dependent load for each, and it can drop a node without calling
 * its key, which may have changed or may throw.
 *
 * <p>Finding and inserting take no lock: a node is pushed onto its bin by compare-and-set. All else
 * runs under the store's lock. A rebuild relinks nodes in place, one bin at a time, and marks the
 * bin first; so a search that finds nothing reads its bin again, and starts over if it was marked.
 * A large table is rebuilt a few bins at a time, by whoever has the lock, so no writer pays for
 * all.
 */
final class Table<K> {
  private static final int MIN_BINS = 16;
  private static final int MAX_BINS = 1 << 30;

  /** Evenly spread keys never make a chain this long. */
  private static final int LONG_CHAIN = 32;

  /** Claims on absent keys are not counted as entries, so chains may grow a table this far. */
  private static final int BINS_FOR_CLAIMS = 1 << 16;

  private static final int BINS_PER_STEP = 512;

  private static final VarHandle BIN = MethodHandles.arrayElementVarHandle(Node[].class);

  /** What became of an attempt to insert. */
  enum Insertion {
    DONE,
    RACED,
    CROWDED
  }

  /** Once it has an overflow, a table's new nodes all go there. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and shared on purpose.
  private record Generation<K>(Node<K>[] bins, @Nullable Overflow<K> overflow) {}

  /** Marks a bin whose nodes have moved on, or, while it has no target, are moving. */
  private static final class Forward<K> extends Node<K> {
    final @Nullable Generation<K> target;

    @SuppressWarnings("NullAway") // No key has a negative hash, so this one is never looked at.
    Forward(@Nullable Generation<K> target) {
      super(-1, null);
      this.target = target;
    }
  }

  private volatile Generation<K> current = new Generation<>(newBins(MIN_BINS), null);

  /** The current generation's bins, one load closer for a hit. */
  private volatile Node<K>[] bins = current.bins;

  /** Leads to the generation that is being filled, if one is. */
  private @Nullable Forward<K> moved;

  private int nextToMove;

  static int hash(int hashCode) {
    return (hashCode ^ (hashCode >>> 16)) & Integer.MAX_VALUE;
  }

  /** Returns the key's newest node, which may be dead. */
  @Nullable Node<K> find(Object key, int hash) {
    Node<K>[] searched = bins;
    for (Node<K> node = head(searched, hash); node != null; node = node.next) {
      if (node.hash == hash && (node.key == key || key.equals(node.key))) {
        return node;
      }
    }
    Generation<K> generation = current;
    boolean certain =
        generation.bins == searched
            && generation.overflow == null
            && !(head(searched, hash) instanceof Forward);
    return certain ? null : findElsewhere(key, hash);
  }

  private @Nullable Node<K> findElsewhere(Object key, int hash) {
    while (true) {
      Generation<K> generation = generationOf(hash);
      for (Node<K> node = head(generation.bins, hash); node != null; node = node.next) {
        if (node.hash == hash && key.equals(node.key)) {
          return node;
        }
      }
      if (!(head(generation.bins, hash) instanceof Forward)) {
        return generation.overflow == null ? null : generation.overflow.find(key, hash);
      }
    }
  }

  /** Adds a node, unless its key has a live one. */
  Insertion insert(Node<K> fresh) {
    int hash = fresh.hash;
    Generation<K> generation = generationOf(hash);
    Node<K> head = head(generation.bins, hash);
    int length = 0;
    for (Node<K> node = head; node != null; node = node.next, length++) {
      if (node.hash == hash && !node.isDead() && fresh.key.equals(node.key)) {
        return Insertion.RACED;
      }
    }
    if (head instanceof Forward) {
      return Insertion.RACED;
    }
    if (generation.overflow != null) {
      boolean searchedWhole = !(head(generation.bins, hash) instanceof Forward);
      return searchedWhole && generation.overflow.insert(fresh) ? Insertion.DONE : Insertion.RACED;
    }
    if (length >= LONG_CHAIN) {
      return Insertion.CROWDED;
    }
    fresh.setNext(head);
    return swapHead(generation.bins, hash, head, fresh) ? Insertion.DONE : Insertion.RACED;
  }

  /** Whether a node with this hash can go in without comparing keys. Needs the store's lock. */
  boolean hasRoomFor(int hash) {
    return current.overflow == null && isShortAndWithout(head(generationOf(hash).bins, hash), hash);
  }

  /** Adds a node, unless its chain has lost that room meanwhile. Needs the store's lock. */
  boolean tryPush(Node<K> fresh) {
    Node<K>[] target = generationOf(fresh.hash).bins;
    Node<K> head = head(target, fresh.hash);
    fresh.setNext(head);
    return isShortAndWithout(head, fresh.hash) && swapHead(target, fresh.hash, head, fresh);
  }

  private static boolean isShortAndWithout(@Nullable Node<?> chain, int hash) {
    int length = 0;
    for (Node<?> node = chain; node != null; node = node.next) {
      if (node.hash == hash || ++length == LONG_CHAIN) {
        return false;
      }
    }
    return true;
  }

  /** Takes a dead node out, if it is still in. */
  void unlink(Node<K> dead) {
    Generation<K> generation = generationOf(dead.hash);
    Node<K> node = head(generation.bins, dead.hash);
    if (node == dead) {
      if (swapHead(generation.bins, dead.hash, dead, dead.next)) {
        return;
      }
      node = head(generation.bins, dead.hash);
    }
    for (; node != null; node = node.next) {
      if (node.next == dead) {
        node.setNext(dead.next);
        return;
      }
    }
    if (generation.overflow != null) {
      generation.overflow.remove(dead);
    }
  }

  /** Grows the table if it has become too small for this many entries. */
  void fit(int entries) {
    int length = bins.length;
    if (moved == null && entries > length - (length >> 2) && length < MAX_BINS) {
      startRebuild(length * 2, current.overflow);
    }
    advance();
  }

  void shrinkTo(int length) {
    finishRebuild();
    if (bins.length > length) {
      startRebuild(Math.max(MIN_BINS, length), current.overflow);
      advance();
    }
  }

  /** Takes a rebuild that is under way one step further. */
  void advance() {
    if (moved != null) {
      moveBins(moved);
    }
  }

  /** Answers {@link Insertion#CROWDED}: with more bins if they would help, or else an overflow. */
  void relieve(int hash) {
    finishRebuild();
    Generation<K> generation = current;
    int length = 0;
    int equalHashes = 0;
    for (Node<K> node = head(generation.bins, hash); node != null; node = node.next) {
      length++;
      equalHashes += node.hash == hash ? 1 : 0;
    }
    if (length < LONG_CHAIN || generation.overflow != null) {
      return;
    }
    int binCount = generation.bins.length;
    if (equalHashes < LONG_CHAIN / 2 && binCount < BINS_FOR_CLAIMS) {
      startRebuild(binCount * 2, null);
    } else {
      startRebuild(binCount, new Overflow<>());
    }
    finishRebuild();
  }

  /** Returns the overflowed nodes that have a hash, if there are any. */
  @Nullable Crowd<K> crowdOf(int hash) {
    Overflow<K> overflow = current.overflow;
    return overflow == null ? null : overflow.crowdOf(hash);
  }

  int binCount() {
    return bins.length;
  }

  /**
   * Collects the nodes that would be in bin {@code index} if the table had {@code binCount} bins,
   * so that a walk sees each key once however the table is rebuilt on the way.
   */
  void collect(int index, int binCount, List<Node<K>> into) {
    collect(bins, index, binCount, into);
    if (moved != null) {
      collect(requireNonNull(moved.target).bins, index, binCount, into);
    }
  }

  private void collect(Node<K>[] walked, int index, int binCount, List<Node<K>> into) {
    for (int bin = index & (walked.length - 1); bin < walked.length; bin += binCount) {
      for (Node<K> node = head(walked, bin); node != null; node = node.next) {
        if (!(node instanceof Forward) && (node.hash & (binCount - 1)) == index) {
          into.add(node);
        }
      }
    }
  }

  Iterator<Node<K>> overflowed() {
    Overflow<K> overflow = current.overflow;
    return overflow == null ? Collections.emptyIterator() : overflow.nodes();
  }

  private void startRebuild(int binCount, @Nullable Overflow<K> overflow) {
    moved = new Forward<>(new Generation<>(newBins(binCount), overflow));
    nextToMove = 0;
  }

  private void finishRebuild() {
    while (moved != null) {
      moveBins(moved);
    }
  }

  private void moveBins(Forward<K> moved) {
    Node<K>[] old = bins;
    Generation<K> next = requireNonNull(moved.target);
    Forward<K> moving = new Forward<>(null);
    int end = Math.min(old.length, nextToMove + BINS_PER_STEP);
    for (int bin = nextToMove; bin < end; bin++) {
      Node<K> node;
      do {
        node = head(old, bin);
      } while (!swapHead(old, bin, node, node == null ? moved : moving));
      if (node != null) {
        move(node, next.bins);
        BIN.setRelease(old, bin, moved);
      }
    }
    nextToMove = end;
    if (end == old.length) {
      current = next;
      bins = next.bins;
      this.moved = null;
    }
  }

  private static <K> void move(Node<K> chain, Node<K>[] target) {
    for (Node<K> node = chain; node != null; ) {
      Node<K> rest = node.next;
      // Moving reverses a chain, and a dead node must not come to hide its key's live one.
      if (!node.isDead()) {
        Node<K> head;
        do {
          head = head(target, node.hash);
          node.setNext(head);
        } while (!swapHead(target, node.hash, head, node));
      }
      node = rest;
    }
  }

  /** Follows a rebuild to the generation that has the hash's bin, waiting out that bin's move. */
  private Generation<K> generationOf(int hash) {
    Generation<K> generation = current;
    while (head(generation.bins, hash) instanceof Forward<K> forward) {
      if (forward.target == null) {
        Thread.onSpinWait();
      } else {
        generation = forward.target;
      }
    }
    return generation;
  }

  @SuppressWarnings("unchecked")
  private static <K> @Nullable Node<K> head(Node<K>[] bins, int hash) {
    return (Node<K>) BIN.getVolatile(bins, hash & (bins.length - 1));
  }

  private static <K> boolean swapHead(
      Node<K>[] bins, int hash, @Nullable Node<K> expected, @Nullable Node<K> update) {
    return BIN.compareAndSet(bins, hash & (bins.length - 1), expected, update);
  }

  @SuppressWarnings("unchecked")
  private static <K> Node<K>[] newBins(int length) {
    return (Node<K>[]) new Node<?>[length];
  }
}
