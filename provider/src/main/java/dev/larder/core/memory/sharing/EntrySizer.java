package dev.larder.core.memory.sharing;

import static dev.larder.core.size.Estimate.GAVE_UP;

import dev.larder.core.size.Boundary;
import dev.larder.core.size.Doubt;
import dev.larder.core.size.Estimate;
import dev.larder.core.size.FullWalk;
import dev.larder.core.size.Sizer;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Estimates what evicting an entry of one cache would free.
 *
 * <p>Most entries get a quick walk that writes nothing shared. A {@link Lesson} is given to a
 * cache's first entries, to heavy ones, to a random few, and to any that holds a part which some
 * entry has to pay for.
 *
 * <p>Its counters only steer that choice, so threads may race for them.
 */
public final class EntrySizer {
  /** What the sizer needs to know of its cache. */
  public interface Cache {
    /** Returns the most bytes that the cache may hold. */
    long bound();

    long bytes();

    @Nullable Object valueOf(Object key);

    /** Tells whether an entry may exceed the bound until the next one shows if it really does. */
    boolean givesCredit();
  }

  private static final Sizer SIZER = new Sizer();

  /** Sharing a smaller string or number saves about as much as the entry itself takes. */
  private static final int TRIVIAL_BYTES = 128;

  private static final int FIRST_LESSONS = 32;
  private static final int ENTRIES_PER_RANDOM_LESSON = 256;
  private static final int LESSONS_TO_FORGET = 64;
  private static final int BAD_CREDITS = 2;
  private static final long CREDIT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private record Credit(Holder holder, long givenAt) {}

  final int id = ThreadLocalRandom.current().nextInt();

  private final Cache cache;
  private final LongSupplier clock;

  /** Null until entries are seen to share something. */
  private volatile @Nullable SharedParts parts;

  private int lessonsDue = FIRST_LESSONS;
  private boolean hasWalked;

  /** While positive, entries have lately had cycles or reached one object by several ways. */
  private int tangled;

  /** While positive, entries have lately shared objects of {@link #discoveredBytes}. */
  private int discovering;

  private long discoveredBytes;
  private long lastLessonBytes;
  private int badCredits;
  private volatile @Nullable Credit credit;

  public EntrySizer(Cache cache, LongSupplier nanoClock) {
    this.cache = cache;
    this.clock = nanoClock;
  }

  synchronized SharedParts parts() {
    SharedParts known = parts;
    if (known == null) {
      known = new SharedParts(cache);
      parts = known;
    }
    return known;
  }

  @Nullable Part findPart(Object object, int signature) {
    SharedParts known = parts;
    return known == null ? null : known.table.find(object, signature);
  }

  private Boundary boundary(boolean isNewEntry) {
    SharedParts known = parts;
    if (known == null) {
      return Boundary.NONE;
    }
    return isNewEntry ? known.ofNewEntry : known.ofStoredEntry;
  }

  /** Returns an {@link Estimate} for an entry that is about to be stored under this very key. */
  public long ofNew(Object key, Object value) {
    long estimate = ofTrivial(key, value);
    if (estimate != GAVE_UP) {
      return estimate;
    }
    if (lessonsDue > 0) {
      lessonsDue--;
      return study(key, value, true, 1);
    }
    estimate = ofLight(key, value, boundary(true));
    if (estimate == GAVE_UP) {
      return study(key, value, true, 1);
    }
    return ThreadLocalRandom.current().nextInt(ENTRIES_PER_RANDOM_LESSON) == 0
        ? study(key, value, true, ENTRIES_PER_RANDOM_LESSON)
        : estimate;
  }

  /** Returns an {@link Estimate} for an entry that the cache holds. */
  public long ofStored(Object key, Object value) {
    long estimate = ofTrivial(key, value);
    estimate = estimate != GAVE_UP ? estimate : ofLight(key, value, boundary(false));
    return estimate != GAVE_UP ? estimate : study(key, value, false, 0);
  }

  private static long ofTrivial(Object key, Object value) {
    long valueBytes = SIZER.sizeOfLeaf(value);
    if (valueBytes == GAVE_UP || valueBytes > TRIVIAL_BYTES) {
      return GAVE_UP;
    }
    long keyBytes = SIZER.sizeOfLeaf(key);
    return keyBytes == GAVE_UP || keyBytes > TRIVIAL_BYTES
        ? GAVE_UP
        : Estimate.of(keyBytes + valueBytes, Doubt.NONE);
  }

  private long ofLight(Object key, Object value, Boundary boundary) {
    long heavy = heavyBytes();
    long estimate = tangled > 0 ? GAVE_UP : SIZER.quickly(key, value, boundary);
    if (estimate == GAVE_UP) {
      return SIZER.fully(boundary, heavy).include(value).include(key).estimate();
    }
    return Estimate.bytes(estimate) > heavy ? GAVE_UP : estimate;
  }

  private long heavyBytes() {
    long heavy = Math.max(2 << 10, Math.min(64 << 10, cache.bound() / 4096));
    return discovering > 0 ? Math.min(heavy, discoveredBytes) : heavy;
  }

  /** Gives a lesson to an entry that stands for so many new ones. */
  private long study(Object key, Object value, boolean isNew, int standsFor) {
    hasWalked = true;
    SharedParts known = parts;
    if (isNew && known != null) {
      // Counted late, so that what an entry brings is never outdated by that entry's own bytes.
      known.written(lastLessonBytes);
    }
    Holder holder = new Holder(key, value);
    Lesson lesson = new Lesson(this, cache, key, value, holder, isNew);
    FullWalk walk = SIZER.fully(lesson, Long.MAX_VALUE).include(value).include(key);
    long estimate = walk.estimate();
    long bytes = Estimate.bytes(estimate);
    if (isNew) {
      lastLessonBytes = bytes * standsFor;
      adapt(lesson.largestDiscovery(), bytes);
      if (known != null) {
        known.review();
      }
      settleCredit(lesson.largestDiscovery() > cache.bound() / 2);
      if (deservesCredit(lesson.largestAssociate())) {
        credit = new Credit(holder, clock.getAsLong());
        lessonsDue = Math.max(1, lessonsDue);
        return Estimate.of(walk.counted() - lesson.largestAssociate(), Doubt.SLIGHT);
      }
    }
    return bytes > heavyBytes() ? estimate : inLineWithQuickWalks(key, value, estimate);
  }

  private void adapt(long discovery, long bytes) {
    if (discovery >= SharedParts.NOTABLE_BYTES && discovery > bytes) {
      discoveredBytes = discovery;
      discovering = LESSONS_TO_FORGET;
    } else if (discovering > 0 && bytes > discoveredBytes) {
      discovering--;
    }
  }

  /** Equal entries are to weigh the same, whichever walk they got. */
  private long inLineWithQuickWalks(Object key, Object value, long exact) {
    long quick = SIZER.quickly(key, value, boundary(false));
    long bytes = Estimate.bytes(exact);
    if (quick != GAVE_UP && Estimate.bytes(quick) <= bytes + bytes / 8 + TRIVIAL_BYTES / 2) {
      tangled = Math.max(0, tangled - 1);
      return tangled == 0 ? quick : exact;
    }
    if (SIZER.fully(boundary(false), bytes).include(value).include(key).estimate() != GAVE_UP) {
      tangled = LESSONS_TO_FORGET;
    }
    return exact;
  }

  /**
   * The first entry to hold a large service or catalogue looks just like one that owns it. Charging
   * it would drop it or empty the caches around it, so the next entry is awaited.
   */
  private boolean deservesCredit(long associateBytes) {
    return associateBytes > cache.bound() / 2
        && associateBytes <= Runtime.getRuntime().maxMemory() / 3
        && badCredits < BAD_CREDITS
        && cache.givesCredit();
  }

  private void settleCredit(boolean wasGood) {
    Credit open = credit;
    if (open != null) {
      credit = null;
      badCredits += wasGood ? 0 : 1;
      parts().weighAgain(open.holder());
    }
  }

  /** Tells whether the key's entry is still to be spared a second weighing. */
  public boolean isOnCredit(Object key) {
    Credit open = credit;
    return open != null
        && open.holder().refersTo(key)
        && clock.getAsLong() - open.givenAt() < CREDIT_NANOS;
  }

  /** Tells whether any entry was more than a small string or number, and so might change. */
  public boolean hasWalked() {
    return hasWalked;
  }

  /** Tells whether an entry is mischarged or a part may be unpaid. */
  public boolean hasWork() {
    SharedParts known = parts;
    return known != null && known.hasWork();
  }

  public void forgetWork() {
    parts().forgetWork();
  }

  /** Returns the key of an entry that is now to pay for a part, or no longer is. */
  public @Nullable Object nextMischargedKey() {
    SharedParts known = parts;
    return known == null ? null : known.nextMischargedKey();
  }

  /** Returns how many more bytes of parts could be left with no payer, and starts over. */
  public long takeBytesThatMayBeUnpaid() {
    SharedParts known = parts;
    return known == null ? 0 : known.takeBytesThatMayBeUnpaid();
  }
}
