package dev.larder.core.store;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * One thread's exclusive, reentrant hold on one key, present or absent. It blocks neither readers
 * nor any other key, so user code may run under it. Removals that its changes cause are reported
 * once it is closed.
 */
public final class Claim<K, V> extends Removals<K, V> implements AutoCloseable {
  final Thread thread = Thread.currentThread();
  final Node<K> node;
  private final Store<K, V> store;
  private int depth = 1;
  private volatile boolean contended;

  /** Set, under the store's lock, when the store is cleared while this claim is held. */
  volatile boolean overtaken;

  Claim(Store<K, V> store, Node<K> node) {
    this.store = store;
    this.node = node;
  }

  /** Returns the key as the store holds it. */
  public K key() {
    return node.key;
  }

  @SuppressWarnings("unchecked")
  public @Nullable V content() {
    return (V) node.content();
  }

  /** Counts a read of the key, which is a miss if it has no content. */
  public void touch() {
    store.touch(node);
  }

  /**
   * Stores content, and evicts what no longer fits. If another thread cleared the store during this
   * claim, the write counts as having come before the clearing, and nothing is stored.
   *
   * @return the content that was replaced
   */
  public @Nullable V set(V content, int weight) {
    return store.set(this, content, weight);
  }

  /** Gives the content another weight, and leaves its recency alone. */
  public void reweigh(int weight) {
    store.reweigh(this, weight);
  }

  /** Removes and returns the content. */
  public @Nullable V remove(RemovalCause cause) {
    return store.remove(this, cause);
  }

  /**
   * Reports the content as expired, and keeps {@code leftover} in its place, with its weight and
   * its recency.
   */
  public void retire(V leftover) {
    store.retire(this, leftover);
  }

  /** Whether another thread cleared the store during this claim. */
  public boolean wasOvertaken() {
    return overtaken;
  }

  /** Reports the removals so far while the key is still held, which keeps them in order per key. */
  public void report() {
    Failures.rethrow(reportTo(store.listener, null));
  }

  @Override
  public void close() {
    if (--depth == 0) {
      release();
      store.settle(this);
    }
  }

  boolean isMine() {
    return thread == Thread.currentThread();
  }

  void reenter() {
    depth++;
  }

  void markContended() {
    contended = true;
  }

  Held held() {
    return (Held) requireNonNull(node.state);
  }

  @SuppressWarnings("unchecked")
  private void release() {
    Held held;
    Object next;
    do {
      held = held();
      next = held.doom() == null ? held.content() : null;
      if (next == null && !contended) {
        next = Held.DEAD;
      }
    } while (!node.swapState(held, next));

    // An empty node is passed on to its waiters; the last of them takes it out of the table.
    boolean passedOn = contended && KeyWaits.wakeOne(node);
    if (next == Held.DEAD || (next == null && !passedOn && node.swapState(null, Held.DEAD))) {
      store.discard(node);
    }
    RemovalCause doom = held.doom();
    if (doom != null) {
      store.countRemoval(doom);
      add(doom, node.key, (V) requireNonNull(held.content()), null);
    }
  }
}
