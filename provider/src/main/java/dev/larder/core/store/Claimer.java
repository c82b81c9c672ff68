package dev.larder.core.store;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Takes the {@link Claim}s on a store's keys. An absent key gets an empty node for as long as it is
 * claimed, so that others who want it have something to wait on.
 */
final class Claimer<K, V> {
  /** Most claims end within this many spins, which is far cheaper than parking. */
  private static final int SPINS = 64;

  private final Store<K, V> store;
  private final Table<K> table;
  private final StoreLock lock;
  private final UnaryOperator<K> keyCopier;
  private final AtomicBoolean warned = new AtomicBoolean();

  Claimer(Store<K, V> store, Table<K> table, StoreLock lock, UnaryOperator<K> keyCopier) {
    this.store = store;
    this.table = table;
    this.lock = lock;
    this.keyCopier = keyCopier;
  }

  /** Returns null if another thread holds the key and {@code wait} is false. */
  @Nullable Claim<K, V> claim(K key, int hashCode, boolean wait) {
    int hash = Table.hash(hashCode);
    while (true) {
      Node<K> node = table.find(key, hash);
      Claim<K, V> claim = node == null ? null : claimNode(node, wait);
      if (claim != null || (node != null && !node.isDead())) {
        return claim;
      }
      claim = claimAbsent(key, hash);
      if (claim != null) {
        return claim;
      }
    }
  }

  /** Returns null if the attempt has to be repeated. */
  private @Nullable Claim<K, V> claimAbsent(K key, int hash) {
    warnIfOvercrowded(key, hash);
    Node<K> node = new Node<>(hash, keyCopier.apply(key));
    Claim<K, V> claim = new Claim<>(store, node);
    node.setState(new Held(claim, null, null));
    Table.Insertion insertion = table.insert(node);
    if (insertion == Table.Insertion.CROWDED) {
      lock.lock();
      try {
        table.relieve(hash);
      } finally {
        lock.unlock();
      }
    }
    return insertion == Table.Insertion.DONE ? claim : null;
  }

  private void warnIfOvercrowded(K key, int hash) {
    Crowd<K> crowd = table.crowdOf(hash);
    if (crowd != null && crowd.isFull() && !warned.getAndSet(true)) {
      System.getLogger(Claimer.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "Cache '"
                  + store.name
                  + "' has more than "
                  + Crowd.MOST_UNORDERED
                  + " keys with one hash code. They are searched one by one, and each new one"
                  + " evicts the oldest. Give "
                  + key.getClass().getName()
                  + " a better hashCode, make it Comparable, or use its id as the key.");
    }
  }

  /** Returns null if the node is dead, or if it is held and {@code wait} is false. */
  @SuppressWarnings("unchecked")
  @Nullable Claim<K, V> claimNode(Node<K> node, boolean wait) {
    boolean waited = false;
    for (int spins = 0; ; spins++) {
      Object state = node.state;
      if (!(state instanceof Held held)) {
        Claim<K, V> claim = new Claim<>(store, node);
        if (waited) {
          // Others may still be queued, and only a contended claim wakes the next of them.
          claim.markContended();
        }
        if (node.swapState(state, new Held(claim, state, null))) {
          return claim;
        }
        continue;
      }
      Claim<K, V> holder = (Claim<K, V>) held.claim();
      if (holder == null) {
        if (waited) {
          KeyWaits.wakeOne(node);
        }
        return null;
      } else if (holder.isMine()) {
        holder.reenter();
        return holder;
      } else if (spins < SPINS) {
        Thread.onSpinWait();
      } else if (wait) {
        KeyWaits.await(node, holder);
        waited = true;
      } else {
        return null;
      }
    }
  }
}
