package dev.larder.core.memory.sharing;

import org.jspecify.annotations.Nullable;

/**
 * Some of the objects that were met in one entry so far, known by their identity hash codes. One
 * table serves all caches, and takes half a percent of the heap at most. The larger an object, the
 * longer it is remembered. Threads race for the slots, and a lost sighting only delays a discovery.
 */
final class Sightings {
  private static final int WAYS = 4;
  private static final int HEAP_BYTES_PER_SLOT = 16 << 10;
  private static final @Nullable Sighting[] SLOTS = new Sighting[slots()];

  /** The signature is the object's, and {@code cache} tells the caches that met it apart. */
  record Sighting(int identity, int signature, int cache, long bytes, Holder holder) {
    boolean isOf(int identity, int signature, int cache) {
      return this.identity == identity && this.signature == signature && this.cache == cache;
    }
  }

  private Sightings() {}

  private static int slots() {
    long wanted = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_SLOT;
    return Integer.highestOneBit((int) Math.max(1 << 10, Math.min(1 << 16, wanted)));
  }

  static @Nullable Sighting find(int identity, int signature, int cache) {
    int first = firstWay(identity);
    for (int at = first; at < first + WAYS; at++) {
      Sighting seen = SLOTS[at];
      if (seen != null && seen.isOf(identity, signature, cache)) {
        return seen;
      }
    }
    return null;
  }

  static void add(Sighting sighting) {
    int first = firstWay(sighting.identity);
    int least = first;
    double leastWorth = Double.MAX_VALUE;
    for (int at = first; at < first + WAYS; at++) {
      Sighting seen = SLOTS[at];
      if (seen == null || seen.isOf(sighting.identity, sighting.signature, sighting.cache)) {
        least = at;
        break;
      }
      double worth = seen.bytes / (1.0 + seen.holder.ageAt(sighting.holder));
      if (worth < leastWorth) {
        least = at;
        leastWorth = worth;
      }
    }
    SLOTS[least] = sighting;
  }

  private static int firstWay(int identity) {
    return identity & (SLOTS.length - WAYS);
  }
}
