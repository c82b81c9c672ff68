package dev.larder.benchmarks.heap;

/** How a cache under test is configured. */
public enum Setup {
  /** By reference, bounded by entries. */
  REFERENCE,

  /** As {@link #REFERENCE}, with entries that expire an hour after a write, and statistics on. */
  EXPIRY,

  /** As {@link #REFERENCE}, with the hit-ratio curve on. Larder only. */
  CURVE,

  /**
   * What the Spring starter gives: {@link Order}s by reference, statistics on, and for Larder the
   * shared budget, with room for about as many entries as a peer's bound. All entries share a few
   * orders.
   */
  AUTO,

  /** As {@link #AUTO}, with a new order for each put, which Larder has to weigh in full. */
  AUTO_FRESH,

  /** As {@link #AUTO}, behind a method with {@code @Cacheable}. */
  CACHEABLE,

  /** By value, bounded by entries. The values are {@link Order}s. */
  VALUE,

  /** A plain {@code MutableConfiguration}, as a framework makes. The values are {@link Order}s. */
  DEFAULTS;

  boolean counts() {
    return this == EXPIRY || sharesBudget();
  }

  boolean sharesBudget() {
    return this == AUTO || this == AUTO_FRESH;
  }

  boolean copies() {
    return this == VALUE || this == DEFAULTS;
  }
}
