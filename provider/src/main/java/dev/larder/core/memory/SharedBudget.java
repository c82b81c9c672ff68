package dev.larder.core.memory;

import dev.larder.core.store.Budget;
import dev.larder.core.store.ScaledBound;
import java.lang.System.Logger.Level;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * A manager's budget and the two hands on its multiplier: the operator's, and the guard's against
 * heap pressure. Their product is in force, so neither undoes the other.
 */
public final class SharedBudget implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(SharedBudget.class.getName());

  private final Budget budget;
  private final Executor executor;
  private final PressurePolicy policy = new PressurePolicy();
  private volatile float multiplier = 1;
  private volatile float pressureMultiplier = 1;
  private volatile @Nullable HeapWatcher watcher;

  /** The executor evicts for the guard: user listeners must not block the JVM's notifications. */
  public SharedBudget(long bytes, Executor executor) {
    this.budget = new Budget(bytes);
    this.executor = executor;
  }

  public Budget budget() {
    return budget;
  }

  public float multiplier() {
    return multiplier;
  }

  /** Scales the budget and evicts the excess. */
  public void setMultiplier(float multiplier) {
    this.multiplier = budget.bound().withMultiplier(multiplier).multiplier();
    apply();
  }

  public float pressureMultiplier() {
    return pressureMultiplier;
  }

  public boolean isGuarded() {
    return watcher != null;
  }

  /** Starts to watch the heap, until closed. */
  public synchronized void guard() {
    if (watcher == null) {
      watcher = new HeapWatcher(heap -> react(heap, System.nanoTime()));
    }
  }

  /** Called by one thread at a time. */
  void react(HeapReading heap, long now) {
    long unpressured = new ScaledBound(budget.bound().configured(), multiplier).effective();
    float before = pressureMultiplier;
    float after = policy.next(heap, budget.used(), Math.max(1, unpressured), now);
    pressureMultiplier = after;
    if (budget.bound().multiplier() == multiplier * after) {
      return;
    }
    try {
      executor.execute(
          () -> {
            if (budget.used() > 0) {
              report(heap, before, after);
            }
            apply();
          });
    } catch (RejectedExecutionException e) {
      LOG.log(Level.DEBUG, "The manager closed while its budget was changing", e);
    }
  }

  /** Evicts, and so runs user code: it repeats instead of locking to get the last word in. */
  private void apply() {
    float product;
    do {
      product = multiplier * pressureMultiplier;
      budget.setMultiplier(product);
    } while (product != multiplier * pressureMultiplier);
  }

  private static void report(HeapReading heap, float before, float after) {
    if (after < before) {
      LOG.log(
          Level.WARNING,
          "The heap is {0}% full after collection; caches may now use {1}% of larder.budget",
          Math.round(100 * heap.fullness()),
          Math.round(100 * after));
    } else if (before < 1 && after == 1) {
      LOG.log(Level.INFO, "The heap has room again; caches may use all of larder.budget");
    }
  }

  @Override
  public synchronized void close() {
    if (watcher != null) {
      watcher.close();
      watcher = null;
    }
  }
}
