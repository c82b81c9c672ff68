package dev.larder.core.memory;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.larder.core.memory.HeapReading.Collection;
import dev.larder.core.size.Doubt;
import org.jspecify.annotations.Nullable;

/**
 * The case against one cache: do its entries hold memory that no walk sees?
 *
 * <p>The evidence is the <em>unexplained</em> heap, which is what survives a collection less what
 * all caches are believed to hold. It is mostly the application's. What it gains while the cache
 * takes in doubtful entries is blamed on the cache, for now. A trial then evicts some entries: if
 * the heap falls as the blame predicts, each doubtful entry pays a surcharge from then on.
 *
 * <p>Changed by one thread at a time. Writers read the outcome without a lock.
 */
final class Suspicion {
  static final long NO_CAP = Long.MAX_VALUE;

  /** With less of the heap in use, hidden memory does no harm yet. */
  private static final double WORTH_A_TRIAL = 0.35;

  /** Evicted entries take several partial collections to go, and one full one that began later. */
  private static final int PARTIAL_COLLECTIONS_TO_ACQUIT = 8;

  private static final int FULL_COLLECTIONS_TO_ACQUIT = 2;

  /** Partial collections that come in a rush may all belong to one that began before the trial. */
  private static final long SHORTEST_PARTIAL_TRIAL = SECONDS.toNanos(10);

  /** After so many acquittals, a cache is tried only under pressure. */
  private static final int EARLY_TRIALS = 2;

  private static final long LONGEST_TRIAL = MINUTES.toNanos(1);

  /** Values may have become lighter, which only a cache that is let grow again can show. */
  private static final long REMISSION_INTERVAL = MINUTES.toNanos(1);

  private static final int REMISSION_PART = 8;

  /** What each entry with at least the given doubt is charged beyond its estimate. */
  record Surcharge(long bytes, Doubt doubt) {
    static final Surcharge NONE = new Surcharge(0, Doubt.BLIND);

    long of(Doubt entry) {
      return bytes == 0 || doubt.exceeds(entry) ? 0 : bytes;
    }
  }

  /** The heap is counted with the cache's own surcharges, so that changing them does not show. */
  private record Trial(long heap, long entries, long bytesEach, Surcharge before, long startedAt) {}

  private volatile Surcharge surcharge = Surcharge.NONE;
  private volatile long cap = NO_CAP;

  private volatile Census census = new Census(0, 0, 0, Doubt.NONE, 0, false, false, 0);
  private long unexplained;

  /**
   * What was allocated between the collection and the census. Entries may have come with it, so it
   * counts wherever the heap is divided by them: too low a surcharge would let the heap fill.
   */
  private long allocatedSince;

  /** The unexplained heap that is not blamed on the cache, and the cache when that was all. */
  private long baseline;

  private Census atBaseline = census;
  private Doubt doubt = Doubt.NONE;
  private int intervalsOfGrowth;

  /** The application's own memory, if the surcharge is right. */
  private long application;

  private @Nullable Trial trial;
  private int patience;
  private int acquittals;
  private long changedAt;

  Surcharge surcharge() {
    return surcharge;
  }

  /** Returns the most entries that the cache may hold while a trial is under way. */
  long cap() {
    return cap;
  }

  Census census() {
    return census;
  }

  /** Blames the cache for none of the heap so far. */
  void startFrom(long unexplained) {
    this.unexplained = unexplained;
    baseline = unexplained;
    atBaseline = census;
    intervalsOfGrowth = 0;
    doubt = census.written();
  }

  void observe(Census next, long unexplainedNow, long allocatedSince, long heap) {
    this.allocatedSince = allocatedSince;
    long growth = unexplainedNow - unexplained;
    long added = next.entries() - census.entries();
    long predicted = added > 0 && census.entries() > 0 ? blame() / census.entries() * added : 0;
    // One collection can follow another at once, and find what was written before the first.
    boolean isIdle = next.written() == Doubt.NONE && census.written() == Doubt.NONE;
    census = next;
    unexplained = unexplainedNow;
    if (isIdle) {
      // If the heap grows without the cache, then so it may have before.
      baseline = growth >= heap / 25 ? unexplained : baseline + Math.max(0, growth);
    } else if (growth >= heap / 100) {
      intervalsOfGrowth++;
    } else if (growth >= 0 && predicted >= heap / 25) {
      // The cache grew and the heap did not.
      intervalsOfGrowth = 0;
    }
    doubt = next.written().exceeds(doubt) ? next.written() : doubt;
    if (blame() <= 0) {
      startFrom(unexplained);
    } else if (next.entries() < atBaseline.entries()) {
      atBaseline = next;
    }
  }

  private long blame() {
    return unexplained - baseline;
  }

  /** Returns the bytes that the cache is charged for without their having been seen. */
  long hiddenBytes() {
    return surcharge.bytes() * doubtfulEntries();
  }

  private long doubtfulEntries() {
    long entries = census.entries();
    if (isBlind() && census.isWeighed()) {
      entries = Math.min(entries, census.blindWrites());
    }
    return surcharge.bytes() == 0 ? entries : Math.min(entries, census.bytes() / surcharge.bytes());
  }

  /** Returns how many doubtful entries came while the blame built up. */
  private long newcomers() {
    long entries = doubtfulEntries();
    if (isBlind() && census.isWeighed()) {
      return Math.min(entries, census.blindWrites() - atBaseline.blindWrites());
    }
    return hasGrown() ? Math.min(entries, census.entries() - atBaseline.entries()) : entries;
  }

  /** A cache that only replaces its entries fills the old generation with garbage. */
  private boolean hasGrown() {
    long before = atBaseline.entries();
    if (isBlind() && census.isWeighed() && surcharge.bytes() == 0) {
      before = Math.min(before, atBaseline.blindWrites());
    }
    return doubtfulEntries() > before + before / 4;
  }

  boolean isBlind() {
    return surcharge.bytes() > 0 ? surcharge.doubt() == Doubt.BLIND : doubt == Doubt.BLIND;
  }

  /**
   * Tells whether the cache and the unexplained heap have grown together, for long or very fast.
   */
  boolean isLikely() {
    return hasGrown() && intervalsOfGrowth >= (census.wasBraked() ? 1 : 2);
  }

  boolean isBeingWritten() {
    return census.written() != Doubt.NONE;
  }

  int acquittals() {
    return acquittals;
  }

  int intervalsOfGrowth() {
    return intervalsOfGrowth;
  }

  /**
   * Nearly every value has a collection, so slight doubt is tried only under pressure, when caches
   * have to give way in any case. Blindness is rare enough to act on before that.
   */
  boolean deservesATrial(HeapReading heap) {
    long certain = blame() - (surcharge.bytes() > 0 ? heap.litter() : 0);
    if (doubt == Doubt.NONE || newcomers() <= 0 || certain < heap.heap() / 16) {
      return false;
    } else if (census.heapAtLastWrite() < blame() / 2) {
      // Most of it came after the cache's last entry.
      return false;
    } else if (heap.showsPressure() || (census.wasBraked() && blame() > heap.heap() / 2)) {
      return true;
    }
    boolean isLastChance = heap.mayBeTheLast() && certain > heap.capacity() / 2;
    boolean matters =
        surcharge.bytes() > 0
            || (heap.survived() > WORTH_A_TRIAL * heap.heap()
                && blame() > Math.min(census.bound(), heap.heap() / 4));
    boolean isEarly = matters && isBlind() && census.isWeighed();
    return (isEarly || isLastChance) && acquittals < EARLY_TRIALS && isLikely();
  }

  /**
   * Starts a trial, with the blame divided among so many caches.
   *
   * @return the bytes of the unexplained heap that are put down to the cache from now on
   */
  long startTrial(int suspects, long now) {
    long entries = doubtfulEntries();
    long atMost = unexplained + allocatedSince;
    long each =
        Math.max(1, Math.min((atMost - baseline) / newcomers(), atMost / entries) / suspects);
    long hidden = hiddenBytes();
    trial = new Trial(atMost + hidden, entries, surcharge.bytes() + each, surcharge, now);
    patience = PARTIAL_COLLECTIONS_TO_ACQUIT;
    long rest = atMost - each * entries * suspects;
    // After a conviction the baseline has evicted entries in it, which are not the application's.
    application = hidden > 0 ? Math.min(application, rest) : rest;
    if (!isBlind()) {
      cap = census.entries() / 2;
      return 0;
    }
    setSurcharge(surcharge.bytes() + each, now);
    return each * entries;
  }

  /** Returns what an open trial expects of each entry beyond what it is charged. */
  long allegedBytesEach() {
    return trial == null ? 0 : trial.bytesEach() - surcharge.bytes();
  }

  boolean isOnTrial() {
    return trial != null;
  }

  /** Keeps the cache from growing, and so from blurring another's trial, or lets it go. */
  void hold(boolean held) {
    cap = held ? Math.min(cap, census.entries()) : NO_CAP;
  }

  /** Ends the trial, if the reading decides it. */
  void judge(HeapReading heap, long now) {
    Trial open = trial;
    if (open == null) {
      return;
    }
    long entries = doubtfulEntries();
    long expected = (open.entries() - entries) * open.bytesEach();
    long heapNow = unexplained + hiddenBytes();
    if (heap.conclusive() && open.heap() - (heapNow - heap.litter()) <= expected / 2) {
      if (heap.collection() == Collection.FULL) {
        patience -= PARTIAL_COLLECTIONS_TO_ACQUIT / FULL_COLLECTIONS_TO_ACQUIT;
      } else if (!isBlind() || now - open.startedAt() > SHORTEST_PARTIAL_TRIAL) {
        patience--;
      }
    }
    boolean isOverdue = now - open.startedAt() > LONGEST_TRIAL;
    if (expected > 0 && open.heap() - (heapNow + allocatedSince) >= expected / 2) {
      // Garbage that went with the entries must not count for them.
      long left = heapNow + allocatedSince - application;
      setSurcharge(Math.min(open.bytesEach(), Math.max(0, left) / Math.max(1, entries)), now);
      acquittals += left / Math.max(1, entries) < open.bytesEach() / 8 ? 1 : 0;
    } else if (patience <= 0 || (isOverdue && !isBlind())) {
      surcharge = open.before();
      acquittals++;
    } else if (!isOverdue) {
      return;
    }
    trial = null;
    cap = NO_CAP;
    startFrom(heapNow - surcharge.bytes() * entries);
  }

  /** Takes note that so much of the unexplained heap has just been put down to caches. */
  void explained(long bytes) {
    unexplained -= bytes;
    application = Math.min(application, unexplained + allocatedSince);
    if (blame() <= 0 || trial != null) {
      startFrom(unexplained);
    }
  }

  /**
   * Lowers the surcharge if the heap is too empty for it, or else a little from time to time.
   *
   * @param allHidden the hidden bytes of all caches
   */
  void relent(long allHidden, long now) {
    long bytes = surcharge.bytes();
    if (bytes == 0 || trial != null || allHidden == 0 || census.isBeingReweighed()) {
      return;
    }
    double excess = (double) (application - unexplained - allocatedSince) / allHidden;
    long entries = doubtfulEntries();
    if (excess > 1.0 / REMISSION_PART) {
      setSurcharge((long) (bytes * Math.max(0, 1 - excess)), now);
    } else if (now - changedAt >= REMISSION_INTERVAL) {
      setSurcharge(bytes - Math.max(1, bytes / REMISSION_PART), now);
    } else {
      return;
    }
    startFrom(unexplained + (bytes - surcharge.bytes()) * entries);
  }

  private void setSurcharge(long bytes, long now) {
    Doubt charged = isBlind() ? Doubt.BLIND : Doubt.SLIGHT;
    // A guess must leave room for one entry, or nothing could ever correct it.
    long most = census.isWeighed() ? Math.max(1, census.bound() / 3) : Long.MAX_VALUE;
    surcharge = bytes == 0 ? Surcharge.NONE : new Surcharge(Math.min(bytes, most), charged);
    changedAt = now;
  }
}
