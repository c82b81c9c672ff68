package dev.larder.core.memory;

import org.jspecify.annotations.Nullable;

/** What the guard reads of the JVM. */
interface Gauge {
  long heap();

  /** Returns the bytes in use this instant, garbage included. */
  long usedNow();

  /** Returns a number that changes with each collection. */
  long collections();

  /** Describes the last collection, or returns null if the JVM does not. One thread at a time. */
  @Nullable HeapReading read();

  /** Tells whether the program runs on during collections, and so can fill the heap before one. */
  boolean isConcurrent();

  long nanoTime();

  /** Runs the task after each collection, holding it only weakly, until the result is run. */
  Runnable watch(Runnable task);
}
