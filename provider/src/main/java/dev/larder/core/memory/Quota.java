package dev.larder.core.memory;

import static dev.larder.core.store.Store.UNBOUNDED;

import dev.larder.core.store.Budget;
import dev.larder.core.store.Store;
import org.jspecify.annotations.Nullable;

/** What limits one cache's weight at the moment: its own bound, or its manager's budget. */
record Quota(Store<?, Object> store, SharedBudget budget) {
  private static final int LEAST_PART_OF_THE_BUDGET = 4;
  private static final int SPARE_PART_OF_THE_BUDGET = 32;

  /** Returns the budget if the cache shares it. */
  @Nullable SharedBudget shared() {
    return store.sharesBudget() ? budget : null;
  }

  /** Returns the most weight that the cache may have with no pressure. */
  long maxWeight() {
    SharedBudget shared = shared();
    return shared == null ? store.maxWeight() : shared.demand();
  }

  long maxWeightNow() {
    return store.sharesBudget() ? budget.budget().bound().effective() : store.maxWeight();
  }

  boolean isUnbounded() {
    return maxWeight() == UNBOUNDED && store.maxEntries() == UNBOUNDED;
  }

  /**
   * Returns the weight to keep a cache to whose estimates were too low. The other caches that share
   * its budget are not to pay for that, unless they would leave it next to nothing.
   */
  long roomOfItsOwn() {
    SharedBudget shared = shared();
    if (shared == null) {
      return UNBOUNDED;
    }
    Budget budget = shared.budget();
    long limit = budget.bound().effective();
    long others = budget.used() - store.weight();
    return Math.max(limit / LEAST_PART_OF_THE_BUDGET, limit - others)
        - limit / SPARE_PART_OF_THE_BUDGET;
  }
}
