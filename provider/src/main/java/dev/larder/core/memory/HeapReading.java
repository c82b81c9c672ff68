package dev.larder.core.memory;

/**
 * The old generation just after a collection.
 *
 * @param conclusive whether the collector had its chance to free this space; if not, much of what
 *     is used may be garbage, and only a low figure says anything
 */
record HeapReading(long used, long capacity, boolean conclusive) {
  double fullness() {
    return (double) used / capacity;
  }
}
