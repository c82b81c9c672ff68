package dev.larder.core.memory;

import dev.larder.core.size.Doubt;

/**
 * One cache at the time of a collection.
 *
 * @param bytes what its entries are believed to take, surcharges included
 * @param bound the bytes that it may hold, or 0 if Larder's estimates do not bound it
 * @param written the greatest doubt about what was written since the last census
 * @param blindWrites how many entries that a walk was blind to have ever been written
 * @param wasBraked whether it was kept from growing because the collector fell behind
 * @param isBeingReweighed whether its bytes may be from before the surcharge last changed
 * @param heapAtLastWrite the heap in use, garbage and all, about when it was last written to
 */
record Census(
    long entries,
    long bytes,
    long bound,
    Doubt written,
    long blindWrites,
    boolean wasBraked,
    boolean isBeingReweighed,
    long heapAtLastWrite) {

  boolean isWeighed() {
    return bound > 0;
  }
}
