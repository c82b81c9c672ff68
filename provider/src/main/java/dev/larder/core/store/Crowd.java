package dev.larder.core.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that have one hash. Keys of one {@link Comparable} class are kept in order. The others
 * can only be searched one by one, so the store evicts among them when they are too many.
 *
 * <p>Keys are called under no lock: an insertion searches first, and is then made only if nothing
 * has changed meanwhile. A removal goes by identity, so it works whatever has become of the key.
 */
final class Crowd<K> {
  static final int MOST_UNORDERED = 4096;

  /** Fewer keys than this are not worth an order. */
  private static final int FEW = 8;

  /** The oldest first. Replaced, never changed. */
  private volatile Node<K>[] unordered;

  private volatile @Nullable SkipList<K> ordered;
  private volatile long changes;

  @SuppressWarnings("unchecked")
  Crowd(Node<K> first) {
    unordered = (Node<K>[]) new Node<?>[] {first};
  }

  /** Returns the key's live node. */
  @Nullable Node<K> find(Object key) {
    SkipList<K> ordered = this.ordered;
    Node<K> found = ordered == null ? null : ordered.find(key);
    Node<K>[] nodes = unordered;
    for (int i = nodes.length - 1; found == null && i >= 0; i--) {
      found = nodes[i].isLiveWith(key) ? nodes[i] : null;
    }
    return found;
  }

  /** Adds a node, unless its key has a live one, the crowd has ended or it has just changed. */
  boolean insert(Node<K> fresh) {
    long seen = changes;
    if (find(fresh.key) != null) {
      return false;
    }
    SkipList<K> list = ordered;
    if (list == null && unordered.length >= FEW && fresh.key instanceof Comparable) {
      list = SkipList.startingWith(fresh.key);
    }
    SkipList.Gap<K> gap = list == null ? null : list.gapFor(fresh.key);
    synchronized (this) {
      if (changes != seen || isEmpty()) {
        return false;
      }
      if (list != null && gap != null) {
        list.insert(fresh, gap);
        ordered = list;
      } else {
        Node<K>[] nodes = Arrays.copyOf(unordered, unordered.length + 1);
        nodes[nodes.length - 1] = fresh;
        unordered = nodes;
      }
      changes = seen + 1;
      return true;
    }
  }

  /** Takes a node out if it is in, and returns whether the crowd is empty, which ends it. */
  synchronized boolean remove(Node<K> dead) {
    long seen = changes;
    SkipList<K> list = ordered;
    if (list != null && list.remove(dead)) {
      ordered = list.isEmpty() ? null : list;
    } else {
      Node<K>[] nodes = unordered;
      int index = Arrays.asList(nodes).indexOf(dead);
      if (index >= 0) {
        Node<K>[] rest = Arrays.copyOf(nodes, nodes.length - 1);
        System.arraycopy(nodes, index + 1, rest, index, rest.length - index);
        unordered = rest;
      }
    }
    changes = seen + 1;
    return isEmpty();
  }

  boolean isFull() {
    return unordered.length >= MOST_UNORDERED;
  }

  /** Returns the entry that must make way for another, if any. Call it under the store's lock. */
  @Nullable Node<K> surplus(Node<K> newcomer) {
    Node<K>[] nodes = unordered;
    for (int i = 0; nodes.length > MOST_UNORDERED && i < nodes.length; i++) {
      if (nodes[i] != newcomer && nodes[i].slot != Policy.NONE) {
        return nodes[i];
      }
    }
    return null;
  }

  synchronized List<Node<K>> nodes() {
    List<Node<K>> nodes = new ArrayList<>(Arrays.asList(unordered));
    SkipList<K> list = ordered;
    if (list != null) {
      nodes.addAll(list.nodes());
    }
    return nodes;
  }

  private boolean isEmpty() {
    return unordered.length == 0 && ordered == null;
  }
}
