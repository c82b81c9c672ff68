package dev.larder.core.store;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Nodes in the order of their keys, which are of one {@link Comparable} class. Unlike the JDK's
 * sorted maps it can drop a node without comparing it, since its key may have changed. Searches
 * need no lock; changes need the {@link Crowd}'s.
 */
final class SkipList<K> {
  /** Each level has a quarter of the towers of the one below. */
  private static final int LEVELS = 14;

  /** Where a key belongs: on each level, the tower before it. Good until the list changes. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Gap<K>(Tower<K>[] before) {}

  static final class Tower<K> {
    private final @Nullable Node<K> node;
    private final AtomicReferenceArray<@Nullable Tower<K>> next;
    private final Tower<K>[] previous;

    private Tower(@Nullable Node<K> node, int height) {
      this.node = node;
      next = new AtomicReferenceArray<>(height);
      previous = newTowers(height);
    }

    private Node<K> node() {
      return requireNonNull(node);
    }
  }

  private final Class<?> keyClass;
  private final Tower<K> head = new Tower<>(null, LEVELS);
  private final IdentityHashMap<Node<K>, Tower<K>> towers = new IdentityHashMap<>();

  private SkipList(Class<?> keyClass) {
    this.keyClass = keyClass;
  }

  /** Returns an empty list for a key's class, or null if the key cannot be compared. */
  @SuppressWarnings({"unchecked", "SelfComparison"})
  static <K> @Nullable SkipList<K> startingWith(Object key) {
    try {
      return ((Comparable<Object>) key).compareTo(key) == 0 ? new SkipList<>(key.getClass()) : null;
    } catch (RuntimeException cannotCompare) {
      return null;
    }
  }

  /** Returns the key's live node. */
  @Nullable Node<K> find(Object key) {
    if (key.getClass() == keyClass) {
      Tower<K> tie;
      try {
        tie = descend(key, null);
      } catch (RuntimeException cannotCompare) {
        return findInTurn(key);
      }
      return tie != null && tie.node().isLiveWith(key) ? tie.node() : null;
    }
    // A key of another class has no place in the order, and may still equal one that has.
    return findInTurn(key);
  }

  /** Returns null if the order cannot tell the key from all others. */
  @Nullable Gap<K> gapFor(Object key) {
    Tower<K>[] before = newTowers(LEVELS);
    try {
      return key.getClass() == keyClass && descend(key, before) == null ? new Gap<>(before) : null;
    } catch (RuntimeException cannotCompare) {
      return null;
    }
  }

  void insert(Node<K> node, Gap<K> gap) {
    int height = 1 + Integer.numberOfTrailingZeros(ThreadLocalRandom.current().nextInt()) / 2;
    Tower<K> tower = new Tower<>(node, Math.min(LEVELS, height));
    towers.put(node, tower);
    for (int level = 0; level < tower.previous.length; level++) {
      link(tower, gap.before[level].next.get(level), level);
      link(gap.before[level], tower, level);
    }
  }

  /** Returns whether the node was in the list. A search that has reached it can still go on. */
  boolean remove(Node<K> node) {
    Tower<K> tower = towers.remove(node);
    for (int level = 0; tower != null && level < tower.previous.length; level++) {
      link(tower.previous[level], tower.next.get(level), level);
    }
    return tower != null;
  }

  boolean isEmpty() {
    return towers.isEmpty();
  }

  Set<Node<K>> nodes() {
    return towers.keySet();
  }

  /** Returns the tower whose key ties with this one; without one, it notes the way taken. */
  @SuppressWarnings("unchecked")
  private @Nullable Tower<K> descend(Object key, Tower<K> @Nullable [] before) {
    Tower<K> tower = head;
    for (int level = LEVELS - 1; level >= 0; level--) {
      for (Tower<K> next = tower.next.get(level); next != null; next = tower.next.get(level)) {
        int order = ((Comparable<Object>) key).compareTo(next.node().key);
        if (order == 0) {
          return next;
        } else if (order < 0) {
          break;
        }
        tower = next;
      }
      if (before != null) {
        before[level] = tower;
      }
    }
    return null;
  }

  private @Nullable Node<K> findInTurn(Object key) {
    Tower<K> tower = head.next.get(0);
    while (tower != null && !tower.node().isLiveWith(key)) {
      tower = tower.next.get(0);
    }
    return tower == null ? null : tower.node();
  }

  private static <K> void link(Tower<K> first, @Nullable Tower<K> second, int level) {
    if (second != null) {
      second.previous[level] = first;
    }
    first.next.set(level, second);
  }

  @SuppressWarnings("unchecked")
  private static <K> Tower<K>[] newTowers(int length) {
    return (Tower<K>[]) new Tower<?>[length];
  }
}
