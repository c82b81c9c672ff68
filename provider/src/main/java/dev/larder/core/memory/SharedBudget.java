package dev.larder.core.memory;

import dev.larder.core.store.Budget;
import java.lang.System.Logger.Level;

/**
 * A manager's budget and the two hands on its multiplier: the operator's, and the guard's against
 * heap pressure. Their product is in force, so neither undoes the other.
 */
public final class SharedBudget implements Tenant, AutoCloseable {
  private static final System.Logger LOG = System.getLogger(SharedBudget.class.getName());

  private final Budget budget;
  private volatile float multiplier = 1;
  private volatile float pressureMultiplier = 1;
  private volatile float pressureInForce = 1;
  private volatile boolean pressed;
  private volatile boolean guarded;

  public SharedBudget(long bytes) {
    this.budget = new Budget(bytes);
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
    return guarded;
  }

  /** Puts the manager's caches in the care of the heap's guard, each at its next write. */
  public void guard() {
    guarded = true;
  }

  @Override
  public long bytes() {
    return budget.used();
  }

  @Override
  public long demand() {
    return (long) ((double) budget.bound().configured() * multiplier);
  }

  @Override
  public void limit(long bytes) {
    long demand = demand();
    pressed = bytes < demand && (pressed || budget.used() > bytes * 0.9);
    pressureMultiplier = bytes >= demand ? 1 : (float) bytes / demand;
  }

  @Override
  public boolean isPressed() {
    return pressed;
  }

  boolean hasChores() {
    return pressureInForce != pressureMultiplier;
  }

  /** Puts the guard's limit in force. */
  void doChores() {
    float before;
    float after;
    synchronized (this) {
      before = pressureInForce;
      after = pressureMultiplier;
      pressureInForce = after;
    }
    if (after < before && budget.used() > after * demand() + demand() / 32.0) {
      LOG.log(
          Level.WARNING,
          "The heap is nearly full after collection; caches may now use {0}% of larder.budget",
          Math.round(100 * after));
    } else if (before < 1 && after == 1) {
      LOG.log(Level.INFO, "The heap has room again; caches may use all of larder.budget");
    }
    apply();
  }

  /** Evicts, and so runs user code: it repeats instead of locking to get the last word in. */
  private void apply() {
    float product;
    do {
      product = multiplier * pressureMultiplier;
      budget.setMultiplier(product);
    } while (product != multiplier * pressureMultiplier);
  }

  @Override
  public void close() {
    guarded = false;
  }
}
