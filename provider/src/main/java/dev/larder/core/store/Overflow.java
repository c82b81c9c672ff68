package dev.larder.core.store;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a table's nodes once its keys' hash codes collide too much for chains. The JDK's map keeps
 * colliding keys in a tree if they are {@link Comparable}. Those that are not can only be searched
 * one by one, so there is a limit to how many may share a hash code.
 *
 * <p>Keys of two classes have no order between them, and a tree that mixed them would lose some. So
 * each comparable class has a map of its own. They may still be equal, so a search tries every map.
 */
final class Overflow<K> {
  static final int MAX_UNORDERED_COLLISIONS = 4096;

  private static final int STRIPES = 64;

  private final Map<Class<?>, Map<Probe, Node<K>>> byClass = new ConcurrentHashMap<>();

  /** Keep two equal keys from entering two maps at once. */
  private final List<ReentrantLock> insertionLocks =
      Stream.generate(ReentrantLock::new).limit(STRIPES).toList();

  @Nullable Node<K> find(Object key, int hash) {
    return find(new Probe(key, hash));
  }

  private @Nullable Node<K> find(Probe probe) {
    for (Map<Probe, Node<K>> nodes : byClass.values()) {
      Node<K> node = nodes.get(probe);
      if (node != null) {
        return node;
      }
    }
    return null;
  }

  /** Adds a node, unless its key has a live one. */
  boolean insert(Node<K> fresh) {
    Probe probe = new Probe(fresh.key, fresh.hash);
    ReentrantLock lock = insertionLocks.get(fresh.hash % STRIPES);
    lock.lock();
    try {
      Node<K> present = find(probe);
      if (present != null) {
        // Replacing the dead node's value alone would keep its key, so take it out and start over.
        if (present.isDead()) {
          mapOf(present).remove(probe, present);
        }
        return false;
      }
      if (probe.blindComparisons >= MAX_UNORDERED_COLLISIONS) {
        throw new IllegalArgumentException(
            "Too many keys share one hash code (the limit is about "
                + MAX_UNORDERED_COLLISIONS
                + "). Give "
                + fresh.key.getClass().getName()
                + " a better hashCode, or use keys of one Comparable class.");
      }
      return mapOf(fresh).putIfAbsent(probe, fresh) == null;
    } finally {
      lock.unlock();
    }
  }

  void remove(Node<K> dead) {
    try {
      mapOf(dead).remove(new Probe(dead.key, dead.hash), dead);
    } catch (RuntimeException | Error e) {
      // The key's equals failed. Its dead node is harmless, while a half-done eviction is not.
      System.getLogger(Overflow.class.getName())
          .log(System.Logger.Level.WARNING, "A key could not be compared", e);
    }
  }

  Iterator<Node<K>> nodes() {
    // The iterator of a flattened stream would copy each map's nodes before giving the first.
    Iterator<Map<Probe, Node<K>>> maps = byClass.values().iterator();
    return new Iterator<>() {
      private Iterator<Node<K>> nodes = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!nodes.hasNext() && maps.hasNext()) {
          nodes = maps.next().values().iterator();
        }
        return nodes.hasNext();
      }

      @Override
      public Node<K> next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return nodes.next();
      }
    };
  }

  private Map<Probe, Node<K>> mapOf(Node<K> node) {
    Class<?> type = node.key instanceof Comparable ? node.key.getClass() : Object.class;
    return byClass.computeIfAbsent(type, unused -> new ConcurrentHashMap<>());
  }

  /** A key with its hash code remembered. */
  private static final class Probe implements Comparable<Probe> {
    /** Turns false if the key proves to be comparable only to some other type. */
    private boolean ordered;

    private final Object key;
    private final int hash;

    /**
     * Counts the keys that no order could rule out. Ordered ones must not count: while a tree is
     * being rebalanced, the JDK's map searches even those one by one.
     */
    int blindComparisons;

    Probe(Object key, int hash) {
      this.key = key;
      this.hash = hash;
      this.ordered = key instanceof Comparable;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      if (!(other instanceof Probe probe)) {
        return false;
      }
      blindComparisons += isOrderedWith(probe) ? 0 : 1;
      return key == probe.key || key.equals(probe.key);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    @SuppressWarnings("unchecked")
    public int compareTo(Probe other) {
      if (isOrderedWith(other)) {
        try {
          int order = ((Comparable<Object>) key).compareTo(other.key);
          blindComparisons += order == 0 ? 1 : 0;
          return order;
        } catch (ClassCastException e) {
          ordered = false;
        }
      }
      return 0;
    }

    private boolean isOrderedWith(Probe other) {
      return ordered && key.getClass() == other.key.getClass();
    }
  }
}
