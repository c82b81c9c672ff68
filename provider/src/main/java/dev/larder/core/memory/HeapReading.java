package dev.larder.core.memory;

/**
 * The heap just after a collection.
 *
 * @param used the bytes in the old generation, or that want to be there
 * @param capacity the size of the old generation
 * @param survived the bytes in all generations
 * @param heap the size of the whole heap
 * @param litter how much of what survived may be entries that were evicted
 */
record HeapReading(
    long used, long capacity, long survived, long heap, Collection collection, long litter) {
  private static final double NEARLY_ALL = 0.9;

  HeapReading(long used, long capacity, long survived, long heap, Collection collection) {
    this(used, capacity, survived, heap, collection, 0);
  }

  /** How much of the garbage a collection takes. */
  enum Collection {
    /** Only young garbage. Much of what is used may be dead, so only a low figure says anything. */
    YOUNG,

    /** Some old garbage too: it is one step of several, or the program ran on meanwhile. */
    PARTIAL,

    FULL
  }

  double fullness() {
    return (double) used / capacity;
  }

  /** Tells whether the collector had its chance to free what is used. */
  boolean conclusive() {
    return collection != Collection.YOUNG;
  }

  /**
   * Tells whether what survived only just fits the old generation. Unless much of it is garbage,
   * the next collection may end in an {@code OutOfMemoryError} before anyone can read it.
   */
  boolean mayBeTheLast() {
    return survived >= NEARLY_ALL * capacity;
  }

  boolean showsPressure() {
    return conclusive() && fullness() >= PressurePolicy.HIGH;
  }
}
