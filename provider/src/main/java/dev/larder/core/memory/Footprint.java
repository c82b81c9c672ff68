package dev.larder.core.memory;

import dev.larder.core.size.Sizer;
import dev.larder.core.store.Expiring;

/** What one cache's entries take of the heap. */
public final class Footprint<K> {
  /** A node, its share of the table, and its slot in arrays that are on average two thirds full. */
  private static final int ENTRY_BYTES = 44 + 7 * Sizer.referenceBytes();

  /** The adaptive policy's further state for an entry, and its memory of evicted ones. */
  private static final int ADAPTIVE_BYTES = 28;

  private final Sizer sizer = new Sizer();
  private final int entryBytes;

  public Footprint(boolean adaptive) {
    entryBytes = ENTRY_BYTES + (adaptive ? ADAPTIVE_BYTES : 0);
  }

  /** Returns the estimated bytes of an entry, given its key as stored. The key must be held. */
  public int weigh(K key, Object content) {
    int overhead = content instanceof Expiring expiring ? expiring.overheadBytes() : 0;
    // A double neither overflows nor wraps when it is cast.
    double bytes =
        (double) entryBytes
            + overhead
            + sizer.sizeOf(key)
            + sizer.sizeOf(Expiring.valueOf(content));
    return (int) bytes;
  }
}
