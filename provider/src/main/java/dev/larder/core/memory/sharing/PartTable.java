package dev.larder.core.memory.sharing;

import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Part} that an object is. A filter of signatures turns nearly all other objects
 * away before they have to be given an identity hash code. Reading takes no lock, and may miss a
 * part that is just being added.
 */
final class PartTable {
  private static final int WAYS = 4;
  private static final int LEAST_FILTER_WORDS = 16;

  private volatile @Nullable Part[] slots = new Part[WAYS];
  private volatile long @Nullable [] filter;
  private int addedSinceRebuild;

  @Nullable Part find(Object object, int signature) {
    long[] filter = this.filter;
    if (filter == null || (filter[word(signature, filter)] & bit(signature)) == 0) {
      return null;
    }
    @Nullable Part[] slots = this.slots;
    int first = System.identityHashCode(object) & (slots.length - WAYS);
    for (int at = first; at < first + WAYS; at++) {
      Part part = slots[at];
      if (part != null && part.refersTo(object)) {
        return part;
      }
    }
    return null;
  }

  /** Adds a part, in place of a lesser one if the table may not grow. */
  synchronized void add(Part part, int mostSlots) {
    while (worth(slots[leastWorth(slots, part)], part) > 0 && slots.length < mostSlots) {
      rebuild(2 * slots.length);
    }
    long[] filter = this.filter;
    if (filter == null || ++addedSinceRebuild > slots.length) {
      filter = rebuild(slots.length);
    }
    int at = leastWorth(slots, part);
    if (worth(slots[at], part) <= 4.0 * part.bytes) {
      slots[at] = part;
      filter[word(part.signature, filter)] |= bit(part.signature);
    }
  }

  private long[] rebuild(int size) {
    @Nullable Part[] rebuilt = new Part[size];
    long[] signatures = new long[Math.max(LEAST_FILTER_WORDS, size / 4)];
    for (Part part : slots) {
      if (part != null && !part.refersTo(null)) {
        rebuilt[leastWorth(rebuilt, part)] = part;
        signatures[word(part.signature, signatures)] |= bit(part.signature);
      }
    }
    slots = rebuilt;
    filter = signatures;
    addedSinceRebuild = 0;
    return signatures;
  }

  private static int leastWorth(@Nullable Part[] slots, Part newcomer) {
    int first = newcomer.identity & (slots.length - WAYS);
    int least = first;
    for (int at = first + 1; at < first + WAYS; at++) {
      least = worth(slots[at], newcomer) < worth(slots[least], newcomer) ? at : least;
    }
    return least;
  }

  /** The bytes that knowing the part has saved, less the longer no entry has brought it. */
  private static double worth(@Nullable Part part, Part newcomer) {
    if (part == null || part.refersTo(null)) {
      return 0;
    }
    long age = part.lastBringer.ageAt(newcomer.lastBringer);
    return (1.0 + part.bytes) * part.timesBrought / (1 + age / 64.0);
  }

  private static int word(int signature, long[] filter) {
    return ((signature * 0x9E3779B9) >>> 14) & (filter.length - 1);
  }

  private static long bit(int signature) {
    return 1L << ((signature * 0x9E3779B9) >>> 26);
  }
}
