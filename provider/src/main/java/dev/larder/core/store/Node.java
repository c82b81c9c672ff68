package dev.larder.core.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A key's place in the table: 32 bytes with compressed references.
 *
 * <p>One field is both the value and the key's lock, so that a reader needs one load and a plain
 * overwrite one compare-and-set. {@link #state} is
 *
 * <ul>
 *   <li>the content itself, while no one has claimed the key;
 *   <li>a {@link Held}, which names the claim and carries the content meanwhile;
 *   <li>null, for a key without content that waiting threads are about to claim;
 *   <li>{@link Held#DEAD}, for good, once the node has left or is about to leave the table.
 * </ul>
 */
class Node<K> implements Place<K> {
  private static final VarHandle STATE;
  private static final VarHandle NEXT;

  static {
    try {
      STATE = MethodHandles.lookup().findVarHandle(Node.class, "state", Object.class);
      NEXT = MethodHandles.lookup().findVarHandle(Node.class, "next", Node.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  final int hash;
  final K key;
  volatile @Nullable Object state;
  volatile @Nullable Node<K> next;

  /** Written under the store's lock. Readers may see an old number, which only blurs recency. */
  int slot;

  Node(int hash, K key) {
    this.hash = hash;
    this.key = key;
  }

  @Override
  public final K key() {
    return key;
  }

  @Override
  public final @Nullable Object unclaimedContent() {
    Object current = state;
    return current instanceof Held ? null : current;
  }

  final @Nullable Object content() {
    Object current = state;
    return current instanceof Held held ? held.content() : current;
  }

  final @Nullable Claim<?, ?> holder() {
    return state instanceof Held held ? held.claim() : null;
  }

  final boolean isDead() {
    return state == Held.DEAD;
  }

  final boolean isLiveWith(Object other) {
    return (key == other || other.equals(key)) && !isDead();
  }

  final boolean swapState(@Nullable Object expected, @Nullable Object update) {
    return STATE.compareAndSet(this, expected, update);
  }

  /** For a caller that knows that no other thread can be changing the state. */
  final void setState(Object update) {
    STATE.setRelease(this, update);
  }

  final void setNext(@Nullable Node<K> node) {
    NEXT.setRelease(this, node);
  }
}
