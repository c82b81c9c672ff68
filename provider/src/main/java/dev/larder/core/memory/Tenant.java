package dev.larder.core.memory;

/** What gives way as one when the heap is short: a budget, or a cache with a bound of its own. */
interface Tenant {
  long bytes();

  /** Returns the bytes that it would hold when full, with no pressure. */
  long demand();

  /** Sets the bytes that it may hold, or {@link PressurePolicy#UNLIMITED}. Runs no user code. */
  void limit(long bytes);

  /** Tells whether the limit has been in its way, since the pressure began. */
  boolean isPressed();
}
