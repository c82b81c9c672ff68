package dev.larder.core.store;

/** Why content left a store. */
public enum RemovalCause {
  REPLACED(false),
  REMOVED(false),
  CLEARED(false),
  EXPIRED(false),

  /** The store was over its own bound. */
  BOUND(true),

  /** The budget that the store shares was over its limit. */
  BUDGET(true),

  /** The entry alone was heavier than the bound or the budget. */
  OVERSIZED(true),

  /** The store was asked to trim itself. */
  TRIMMED(true);

  private final boolean eviction;

  RemovalCause(boolean eviction) {
    this.eviction = eviction;
  }

  public boolean isEviction() {
    return eviction;
  }
}
