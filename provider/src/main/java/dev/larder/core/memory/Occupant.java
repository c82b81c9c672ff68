package dev.larder.core.memory;

import static dev.larder.core.memory.PressurePolicy.UNLIMITED;
import static dev.larder.core.store.Store.UNBOUNDED;

import dev.larder.core.memory.Suspicion.Surcharge;
import dev.larder.core.size.Doubt;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.Store;
import java.util.Collection;
import java.util.function.BooleanSupplier;

/** One cache as the {@link HeapGuard} sees it: what it holds, and what the guard asks of it. */
final class Occupant implements Tenant {
  private static final int STEPS_OF_A_LOOK = 2;
  private static final int STEPS_OF_AN_AUDIT = 64;
  private static final int LOOKS_AFTER_GROWTH = 64;

  /** A concurrent collector leaves no time to act once the heap is fuller than this. */
  private static final double BRAKING_POINT = 0.8;

  final Suspicion suspicion = new Suspicion();
  final Scales scales;
  final Quota quota;

  private final Store<?, Object> store;
  private final BooleanSupplier isWeighed;
  private final Reweigher<?> reweigher;
  private final MemoryWarnings warnings;
  private final long heap;

  private volatile Sample sample = Sample.NONE;
  private volatile long limit = UNLIMITED;
  private volatile boolean pressed;
  private volatile long brakedAt = UNBOUNDED;
  private volatile boolean needsSample;
  private volatile boolean hasNews;
  private volatile boolean restricted;
  private volatile long bytesAtOverrunCheck;
  private volatile long heapAtLastWrite;

  /** Writers race for it, which only sets their pace. */
  private int alertLooks;

  // Guarded by the guard's lock.
  private Surcharge surchargeAtReview = Surcharge.NONE;
  private long dropped;
  private long lastBytesEach;

  <K> Occupant(
      Store<K, Object> store,
      SharedBudget budget,
      int entryBytes,
      BooleanSupplier isWeighed,
      MemoryWarnings warnings,
      Gauge gauge) {
    this.store = store;
    this.isWeighed = isWeighed;
    this.warnings = warnings;
    heap = gauge.heap();
    quota = new Quota(store, budget);
    scales = new Scales(quota, suspicion, entryBytes, gauge::nanoTime);
    reweigher = new Reweigher<>(store, quota, scales, this::grew);
  }

  private void grew(long bytes) {
    alertLooks = bytes > 0 ? LOOKS_AFTER_GROWTH : 0;
    if (suspicion.surcharge().bytes() == 0) {
      warnings.weightsChanged(bytes, quota.maxWeight());
    }
  }

  /** A weigher is believed unless the entries are seen to take more. */
  @Override
  public long bytes() {
    long weight = store.weight();
    return isWeighed.getAsBoolean() ? weight : Math.max(weight, store.count() * bytesEach());
  }

  private long bytesEach() {
    return sample.bytesEach() + suspicion.surcharge().bytes();
  }

  @Override
  public long demand() {
    double timesAsMuch =
        Math.min(
            (double) store.maxEntries() / Math.max(1, store.count()),
            (double) quota.maxWeight() / Math.max(1, store.weight()));
    return (long) (Math.max(1, bytes()) * timesAsMuch);
  }

  @Override
  public void limit(long bytes) {
    long held = bytes == UNLIMITED ? 0 : bytes();
    pressed = bytes != UNLIMITED && bytes < demand() && (pressed || held > bytes * 0.9);
    limit = bytes;
    hasNews |= held > bytes;
    restricted |= pressed;
  }

  @Override
  public boolean isPressed() {
    return pressed;
  }

  /** A budget cannot stand in for a cache whose weigher says far too little. */
  void addTenantsTo(Collection<Tenant> tenants) {
    SharedBudget shared = quota.shared();
    if (shared != null) {
      tenants.add(shared);
    }
    if (shared == null ? !quota.isUnbounded() : bytes() / 2 > store.weight()) {
      tenants.add(this);
    } else {
      limit(UNLIMITED);
    }
  }

  Census takeCensus() {
    if (!isWeighed.getAsBoolean() && store.count() > suspicion.census().entries()) {
      // Its writers report only now and then, and it must not pass for idle in between.
      scales.noteWritten(sample.doubt());
    }
    Doubt written = scales.takeWritten();
    return new Census(
        store.count(),
        bytes(),
        isWeighed.getAsBoolean() ? Math.max(1, quota.maxWeight()) : 0,
        quota.isUnbounded() ? Doubt.NONE : written,
        scales.blindWrites(),
        brakedAt != UNBOUNDED,
        reweigher.hasWork(),
        heapAtLastWrite);
  }

  /** Returns about how many bytes have left the cache since the last call. */
  long takeDroppedBytes() {
    if (suspicion.census().entries() == 0 && store.count() == 0) {
      return 0;
    }
    long before = dropped;
    dropped =
        store.evictionCount()
            + store.removalCount(RemovalCause.REMOVED)
            + store.removalCount(RemovalCause.EXPIRED)
            + store.removalCount(RemovalCause.CLEARED);
    long entries = store.count();
    lastBytesEach = entries == 0 ? lastBytesEach : bytes() / entries;
    return (dropped - before) * (lastBytesEach + suspicion.allegedBytesEach());
  }

  /** Turns what a review decided into chores. */
  void reviewed(boolean needsAudit) {
    Surcharge surcharge = suspicion.surcharge();
    boolean isCapped = suspicion.cap() != Suspicion.NO_CAP;
    if (isWeighed.getAsBoolean()) {
      // A record's equals would have the JDK hold on to this class loader.
      boolean isChanged =
          surcharge.bytes() != surchargeAtReview.bytes()
              || surcharge.doubt() != surchargeAtReview.doubt();
      if (isChanged || needsAudit) {
        reweigher.owe(isChanged ? Long.MAX_VALUE : STEPS_OF_AN_AUDIT);
      }
    } else {
      needsSample |= needsAudit;
    }
    hasNews |= isCapped || surcharge.bytes() > surchargeAtReview.bytes();
    surchargeAtReview = surcharge;
    brakedAt = UNBOUNDED;
    restricted = isCapped || surcharge.bytes() > 0 || (limit != UNLIMITED && limit < demand());
  }

  /** Tells whether a value was found to have grown in the last few looks. */
  boolean hasGrownLately() {
    return alertLooks > 0;
  }

  /** Is told by a writer now and then, guarded or not. */
  void written(long usedNow) {
    heapAtLastWrite = usedNow;
    if (isWeighed.getAsBoolean()) {
      reweigher.owe(STEPS_OF_A_LOOK);
      alertLooks = Math.max(0, alertLooks - 1);
    } else {
      scales.noteWritten(sample.doubt());
    }
  }

  /**
   * Is told by a writer that over half the heap is in use, if only by garbage.
   *
   * @return whether the cache has grown enough for the guard to add up all caches again
   */
  boolean heapIsBusy(long usedNow, boolean collectorIsConcurrent) {
    long entries = store.count();
    if (!isWeighed.getAsBoolean() && entries > sample.entries() + sample.entries() / 4) {
      takeSample();
    }
    Census last = suspicion.census();
    Doubt doubt = scales.written();
    // G1 too can fill the heap with large arrays before it reports a collection.
    boolean isBlindAndGrowingFast = doubt == Doubt.BLIND && entries > 2 * last.entries();
    if ((collectorIsConcurrent || isBlindAndGrowingFast)
        && usedNow > BRAKING_POINT * heap
        && !quota.isUnbounded()
        && doubt != Doubt.NONE
        && entries > last.entries() + (doubt == Doubt.BLIND ? 0 : last.entries() / 8)) {
      brakedAt = Math.min(brakedAt, entries);
      restricted = true;
    }
    long bytes = bytes();
    boolean isLarger = bytes - bytesAtOverrunCheck > heap / 32;
    if (isLarger || bytes < bytesAtOverrunCheck) {
      bytesAtOverrunCheck = bytes;
    }
    return isLarger;
  }

  private void takeSample() {
    needsSample = false;
    sample = Sample.of(store, scales, heap / 16);
  }

  boolean hasChores() {
    return hasNews || needsSample || reweigher.hasWork() || quota.budget().hasChores();
  }

  /** Tells whether each write has to be followed by {@link #doChores}. */
  boolean isRestricted() {
    // A surcharge applies to new entries before the review that set it has ended.
    return restricted || suspicion.surcharge().bytes() > 0;
  }

  /** Evicts and weighs as the guard has decided. A listener that fails does not stop the caller. */
  void doChores() {
    try {
      hasNews = false;
      if (needsSample) {
        takeSample();
      }
      if (!isWeighed.getAsBoolean()) {
        reweigher.forget();
      } else if (reweigher.hasWork()) {
        reweigher.work();
      }
      if (isRestricted()) {
        keepToRestrictions();
      }
      if (quota.budget().hasChores()) {
        quota.budget().doChores();
      }
    } catch (RuntimeException e) {
      warnings.choresFailed(e);
    }
  }

  private void keepToRestrictions() {
    long surcharge = suspicion.surcharge().bytes();
    long entries = Math.min(suspicion.cap(), brakedAt);
    long bytes = limit;
    if (surcharge > 0) {
      warnings.memoryIsHidden(surcharge);
    }
    if (pressed) {
      warnings.boundIsCut(bytes);
    }
    if (isWeighed.getAsBoolean()) {
      // Room is kept for the next entry, which would otherwise push out another cache's.
      long room = surcharge == 0 ? UNBOUNDED : quota.roomOfItsOwn();
      store.evictTo(entries, Math.min(bytes, Math.max(room / 2, room - surcharge)));
    } else {
      bytes = surcharge == 0 ? bytes : Math.min(bytes, (long) (PressurePolicy.RATION * heap));
      store.evictTo(Math.min(entries, bytes / Math.max(1, bytesEach())), bytes);
    }
  }
}
