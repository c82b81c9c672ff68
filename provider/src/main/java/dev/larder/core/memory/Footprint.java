package dev.larder.core.memory;

import dev.larder.core.size.Sizer;
import dev.larder.core.store.Store;
import java.lang.ref.Reference;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What one cache takes of the heap: it weighs the entries, and has the cache's writers keep watch.
 *
 * <p>A notification can come too late to stop a fast writer. So writers look at the heap
 * themselves, about once for each 256th of it that the program allocates, and do what the {@link
 * HeapGuard} asks before they return. Between looks a write costs a few loads.
 */
public final class Footprint<K> implements AutoCloseable {
  /** A node, its share of the table, and its slot in arrays that are on average two thirds full. */
  private static final int ENTRY_BYTES = 44 + 7 * Sizer.referenceBytes();

  /** The adaptive policy's further state for an entry, and its memory of evicted ones. */
  private static final int ADAPTIVE_BYTES = 28;

  private static final Sizer SIZER = new Sizer();
  private static final int LOOKS_PER_HEAP = 256;
  private static final int MOST_WRITES_PER_LOOK = 128;

  /** Looks come at random, so one that finds little allocated may just have come early. */
  private static final int CALM_LOOKS_TO_SLOW_DOWN = 4;

  private final HeapGuard guard;
  private final Occupant occupant;
  private final MemoryWarnings warnings;
  private final BooleanSupplier isWeighed;

  private volatile @Nullable Reference<Occupant> ticket;
  private boolean closed;

  // Writers race for these, which only set the pace.
  private int writesPerLook = 1;
  private int calmLooks;
  private long usedAtLastLook;

  /**
   * Creates the footprint of a cache.
   *
   * @param budget its manager's, whether or not the cache shares it
   * @param isWeighed whether the store's weights come from {@link #weigh} at the moment
   */
  public Footprint(
      String name,
      Store<K, Object> store,
      SharedBudget budget,
      boolean isAdaptive,
      BooleanSupplier isWeighed) {
    this(name, store, budget, isAdaptive, isWeighed, HeapGuard.ofThisJvm());
  }

  Footprint(
      String name,
      Store<K, Object> store,
      SharedBudget budget,
      boolean isAdaptive,
      BooleanSupplier isWeighed,
      HeapGuard guard) {
    this.guard = guard;
    this.isWeighed = isWeighed;
    warnings = new MemoryWarnings(name);
    int entryBytes = ENTRY_BYTES + (isAdaptive ? ADAPTIVE_BYTES : 0);
    occupant = new Occupant(store, budget, entryBytes, isWeighed, warnings, guard.gauge);
  }

  /** Returns the bytes that evicting the entry would free. The key is the one in the store. */
  public int weigh(K key, Object content) {
    return occupant.scales.weighNew(key, content);
  }

  /** Returns the most that the cache may weigh, by its own bound or by its budget. */
  public long maxWeight() {
    return occupant.quota.maxWeight();
  }

  /**
   * Tells whether a copy of the value would be more than the cache may hold. Where a weigher has
   * the say, only a string or an array is judged, which costs nothing. Where entries are only
   * counted, only an array is, against the share of the heap that pressure would leave the cache.
   */
  public boolean isPlainlyTooLarge(Object value) {
    long most = maxWeight();
    if (most == Store.UNBOUNDED) {
      return value.getClass().isArray()
          && occupant.quota.budget().isGuarded()
          && !occupant.quota.isUnbounded()
          && SIZER.sizeOfLeaf(value) > shareOfTheHeap();
    }
    return most < Integer.MAX_VALUE
        && (isWeighed.getAsBoolean()
            ? SIZER.copyWouldExceed(value, most)
            : SIZER.sizeOfLeaf(value) > most);
  }

  private long shareOfTheHeap() {
    return (long) (PressurePolicy.RATION * guard.gauge.heap());
  }

  /** Takes note that the store refused an entry. That is no news if it is meant to be empty. */
  public void tooHeavy() {
    long most = occupant.quota.maxWeightNow();
    if (most > 0 && occupant.quota.store().maxEntries() > 0) {
      if (most == Store.UNBOUNDED) {
        warnings.tooLargeToCopy(shareOfTheHeap());
      } else {
        warnings.tooHeavy(most);
      }
    }
  }

  /** Follows each write, once its key is released. May evict, from other caches too. */
  public void afterWrite() {
    int pace = writesPerLook;
    if (pace == 1
        || (ThreadLocalRandom.current().nextInt() & (pace - 1)) == 0
        || (ticket != null && guard.hasSeenSignsOfACollection())) {
      look(pace);
    }
    if (occupant.isRestricted() || occupant.hasChores()) {
      occupant.doChores();
    }
  }

  private void look(int pace) {
    Gauge gauge = guard.gauge;
    long used = gauge.usedNow();
    boolean isHurried =
        occupant.hasGrownLately()
            || Math.abs(used - usedAtLastLook) > gauge.heap() / LOOKS_PER_HEAP;
    usedAtLastLook = used;
    if (isHurried) {
      calmLooks = 0;
      writesPerLook = Math.max(1, pace / 4);
    } else if (pace < MOST_WRITES_PER_LOOK && ++calmLooks >= CALM_LOOKS_TO_SLOW_DOWN) {
      calmLooks = 0;
      writesPerLook = 2 * pace;
    }
    occupant.written(used);
    if (isGuarded()) {
      guard.reviewAsWriter();
      if (used > gauge.heap() / 2 && occupant.heapIsBusy(used, gauge.isConcurrent())) {
        guard.checkOverrun();
      }
    }
  }

  private boolean isGuarded() {
    if (ticket == null && occupant.quota.budget().isGuarded()) {
      synchronized (this) {
        if (ticket == null && !closed) {
          ticket = guard.admit(occupant);
        }
      }
    }
    return ticket != null;
  }

  @Override
  public synchronized void close() {
    closed = true;
    Reference<Occupant> held = ticket;
    ticket = null;
    if (held != null) {
      guard.release(held);
    }
  }
}
