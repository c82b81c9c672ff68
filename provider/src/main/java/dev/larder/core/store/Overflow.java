package dev.larder.core.store;

import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds a table's nodes once its keys' hash codes collide too much for chains: a {@link Crowd} for
 * each hash.
 */
final class Overflow<K> {
  private final Map<Integer, Crowd<K>> crowds = new ConcurrentHashMap<>();

  @Nullable Crowd<K> crowdOf(int hash) {
    return crowds.get(hash);
  }

  @Nullable Node<K> find(Object key, int hash) {
    Crowd<K> crowd = crowds.get(hash);
    return crowd == null ? null : crowd.find(key);
  }

  /** Adds a node, unless its key has a live one or another thread came between. */
  boolean insert(Node<K> fresh) {
    Crowd<K> crowd = crowds.get(fresh.hash);
    if (crowd == null) {
      return crowds.putIfAbsent(fresh.hash, new Crowd<>(fresh)) == null;
    }
    return crowd.insert(fresh);
  }

  /** Takes a node out if it is in, and calls no key. */
  void remove(Node<K> dead) {
    Crowd<K> crowd = crowds.get(dead.hash);
    if (crowd != null && crowd.remove(dead)) {
      crowds.remove(dead.hash, crowd);
    }
  }

  Iterator<Node<K>> nodes() {
    Iterator<Crowd<K>> remaining = crowds.values().iterator();
    return new Iterator<>() {
      private Iterator<Node<K>> nodes = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!nodes.hasNext() && remaining.hasNext()) {
          nodes = remaining.next().nodes().iterator();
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
}
