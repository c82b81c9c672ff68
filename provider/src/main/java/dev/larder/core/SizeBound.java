package dev.larder.core;

import dev.larder.core.engine.Bounds;
import dev.larder.core.engine.Room;
import dev.larder.core.memory.SharedBudget;
import dev.larder.core.store.ScaledBound;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one bound that an {@link LruCache} calls its size: the bound on weight, unless the cache has
 * only a bound on entries.
 */
final class SizeBound {
  private final Room<?, ?> room;
  private final Bounds<?, ?> initial;
  private final boolean inEntries;
  private final ReentrantLock lock = new ReentrantLock();

  /** Null until it is first changed. */
  private @Nullable ScaledBound bound;

  SizeBound(Room<?, ?> room, Bounds<?, ?> initial) {
    this.room = room;
    this.initial = initial;
    inEntries = initial.maxWeight() == Bounds.NONE && initial.maxEntries() != Bounds.NONE;
  }

  long inForce() {
    SharedBudget budget = initial.budget();
    if (budget != null && room.sharesBudget()) {
      return budget.budget().bound().effective();
    }
    return inEntries ? room.maxEntries() : room.maxWeight();
  }

  /** Changes the bound and evicts the excess. A cache that shared the budget leaves it. */
  void change(UnaryOperator<ScaledBound> change) {
    lock.lock();
    try {
      bound = change.apply(bound != null ? bound : new ScaledBound(Math.max(1, inForce()), 1));
      long size = bound.effective();
      if (inEntries) {
        room.setBounds(Math.min(size, Bounds.NONE - 1), Bounds.NONE);
      } else {
        // A bound of zero has no room for entries of size zero either.
        room.setBounds(size == 0 ? 0 : initial.maxEntries(), size);
      }
    } finally {
      lock.unlock();
    }
    room.shed();
  }
}
