package dev.larder.core.store;

import java.util.Iterator;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds a table's nodes once its keys' hash codes collide too much for chains. The JDK's map keeps
 * colliding keys in a tree if they are {@link Comparable}. Those that are not can only be searched
 * one by one, so there is a limit to how many may share a hash code.
 */
final class Overflow<K> {
  static final int MAX_UNORDERED_COLLISIONS = 4096;

  private final ConcurrentHashMap<Probe, Node<K>> nodes = new ConcurrentHashMap<>();

  @Nullable Node<K> find(Object key, int hash) {
    return nodes.get(new Probe(key, hash));
  }

  /** Adds a node, unless its key has a live one. */
  boolean insert(Node<K> fresh) {
    Probe probe = new Probe(fresh.key, fresh.hash);
    Node<K> present = nodes.get(probe);
    if (present != null) {
      // Replacing the dead node's value alone would keep its key, so take it out and start over.
      if (present.isDead()) {
        nodes.remove(probe, present);
      }
      return false;
    }
    if (probe.comparisons >= MAX_UNORDERED_COLLISIONS) {
      throw new IllegalArgumentException(
          "Too many keys share one hash code (the limit is about "
              + MAX_UNORDERED_COLLISIONS
              + "). Give "
              + fresh.key.getClass().getName()
              + " a better hashCode, or make it Comparable.");
    }
    return nodes.putIfAbsent(probe, fresh) == null;
  }

  void remove(Node<K> dead) {
    try {
      nodes.remove(new Probe(dead.key, dead.hash), dead);
    } catch (RuntimeException | Error e) {
      // The key's equals failed. Its dead node is harmless, while a half-done eviction is not.
      System.getLogger(Overflow.class.getName())
          .log(System.Logger.Level.WARNING, "A key could not be compared", e);
    }
  }

  Iterator<Node<K>> nodes() {
    return nodes.values().iterator();
  }

  /** A key with its hash code remembered, which counts the comparisons made in finding it. */
  private static final class Probe implements Comparable<Probe> {
    /** Turns false if the key proves to be comparable only to some other type. */
    private boolean ordered;

    private final Object key;
    private final int hash;
    int comparisons;

    Probe(Object key, int hash) {
      this.key = key;
      this.hash = hash;
      this.ordered = key instanceof Comparable;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      comparisons++;
      return other instanceof Probe probe && (key == probe.key || key.equals(probe.key));
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    @SuppressWarnings("unchecked")
    public int compareTo(Probe other) {
      if (ordered && key.getClass() == other.key.getClass()) {
        try {
          return ((Comparable<Object>) key).compareTo(other.key);
        } catch (ClassCastException e) {
          ordered = false;
        }
      }
      return 0;
    }
  }
}
