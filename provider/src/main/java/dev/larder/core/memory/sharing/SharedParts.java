package dev.larder.core.memory.sharing;

import dev.larder.core.size.Boundary;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Who pays for the objects that one cache's entries share.
 *
 * <p>A new entry that brings an old object proves that the application still held that object, so
 * evicting would not have freed it. A part is therefore free while new entries keep bringing it.
 * Until enough have, and again once they have stopped, one of the entries that hold it pays.
 *
 * <p>Time is the number of bytes written to the cache. That bounds what can be free by mistake: a
 * part is paid for again before a quarter of the cache's bound has been written without it.
 */
final class SharedParts {
  private static final int TIMES_BROUGHT_TO_BE_FREE = 8;

  /** A smaller part stays free for good. The table's size bounds what they add up to. */
  static final int NOTABLE_BYTES = 256;

  private static final int BYTES_CACHED_PER_SLOT = 2048;
  private static final int LEAST_SLOTS = 256;
  private static final int MOST_SLOTS = 1 << 14;
  private static final int MOST_FREE_PARTS = 1024;

  final PartTable table = new PartTable();

  /** For an entry that is stored already: skips free parts, and leaves others to a lesson. */
  final Boundary ofStoredEntry = (object, signature) -> meet(object, signature, false);

  /** The same for a new entry, which also keeps the parts that it brings free. */
  final Boundary ofNewEntry = (object, signature) -> meet(object, signature, true);

  private final EntrySizer.Cache cache;
  private final AtomicLong now = new AtomicLong();
  private final List<Part> notableAndFree = new ArrayList<>();
  private long reviewedAt;
  private final Queue<Holder> mischarged = new ConcurrentLinkedQueue<>();
  private final AtomicLong mayBeUnpaid = new AtomicLong();

  SharedParts(EntrySizer.Cache cache) {
    this.cache = cache;
  }

  private Boundary.Verdict meet(Object object, int signature, boolean isNewEntry) {
    Part part = table.find(object, signature);
    if (part == null) {
      return Boundary.Verdict.COUNT;
    } else if (!part.free) {
      return Boundary.Verdict.GIVE_UP;
    }
    if (isNewEntry) {
      part.broughtAt(now.get());
    }
    return Boundary.Verdict.SKIP;
  }

  private long now() {
    return now.get();
  }

  void written(long bytes) {
    now.addAndGet(bytes);
  }

  /** Adds a part, to a table that is kept to a few percent of what is cached. */
  Part add(Object object, Sightings.Sighting first) {
    Part part = new Part(object, first, now());
    long slots = Math.min(MOST_SLOTS, cache.bytes() / BYTES_CACHED_PER_SLOT);
    table.add(part, (int) Math.max(LEAST_SLOTS, slots));
    watch(part);
    return part;
  }

  /** Takes note that a new entry holds the part. */
  void bring(Part part, Holder bringer, boolean isTheValue) {
    part.broughtAt(now());
    if (!part.lastBringer.refersTo(bringer.get()) && !part.free) {
      part.timesBrought++;
    }
    part.lastBringer = bringer;
    // No entry could pay for a huge part without emptying the cache.
    boolean isHuge = !isTheValue && part.bytes > cache.bound() / 2;
    boolean isTooHeavyToKeep = isTheValue && part.bytes > cache.bound();
    if (!part.free
        && !isTooHeavyToKeep
        && part.timesBrought >= (isHuge ? 2 : TIMES_BROUGHT_TO_BE_FREE)) {
      setFree(part);
    }
  }

  private synchronized void setFree(Part part) {
    if (part.bytes >= NOTABLE_BYTES) {
      if (part.free || notableAndFree.size() == MOST_FREE_PARTS) {
        return;
      }
      notableAndFree.add(part);
      weighAgain(part.payer);
    }
    part.payer = null;
    part.free = true;
  }

  /** Has each free part that new entries no longer bring paid for by the last one that did. */
  synchronized void review() {
    long time = now();
    long bound = cache.bound();
    if (time - reviewedAt < bound / 256) {
      return;
    }
    reviewedAt = time;
    notableAndFree.removeIf(
        part -> {
          long grace = 2 * part.bytes + 4 * (part.lastBroughtAt - part.firstBroughtAt);
          if (time - part.lastBroughtAt <= Math.min(bound / 4, Math.max(bound / 256, grace))) {
            return part.refersTo(null);
          }
          part.free = false;
          weighAgain(part.lastBringer);
          watch(part);
          return true;
        });
  }

  /** The part's payer may leave before the other entries that hold it, and nothing will tell. */
  private void watch(Part part) {
    if (part.bytes >= NOTABLE_BYTES) {
      mayBeUnpaid.addAndGet(part.bytes);
    }
  }

  void weighAgain(@Nullable Holder holder) {
    if (holder != null) {
      mischarged.add(holder);
    }
  }

  boolean hasWork() {
    return mayBeUnpaid.get() > 0 || !mischarged.isEmpty();
  }

  void forgetWork() {
    mischarged.clear();
    mayBeUnpaid.set(0);
  }

  @Nullable Object nextMischargedKey() {
    for (Holder holder = mischarged.poll(); holder != null; holder = mischarged.poll()) {
      Object key = holder.get();
      if (key != null) {
        return key;
      }
    }
    return null;
  }

  long takeBytesThatMayBeUnpaid() {
    return mayBeUnpaid.getAndSet(0);
  }
}
