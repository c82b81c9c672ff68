package dev.larder.core.store;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A limit on the total weight of several stores, each of which keeps its own lock and policy.
 *
 * <p>The {@link Planner} reserves bytes for the stores that earn most with them. A reservation
 * holds no memory: any store may use what is free, and when the budget is full, eviction takes from
 * those that hold more than is reserved for them, the coldest data first.
 *
 * <p>Time is told in epochs, one for each thousandth of the limit that is written. Eviction goes
 * round the stores and takes whatever is no newer than a frontier, which moves up when a round
 * finds nothing. That costs one round for each epoch, not for each entry.
 */
public final class Budget {
  static final int EPOCHS_PER_LIMIT = 1024;

  // Each store in use has a floor of one such part of the limit, and all floors at most an eighth.
  private static final int FLOORS_PER_LIMIT = 256;
  private static final int FLOORS_PER_STORE = 8;

  private final AtomicLong used = new AtomicLong();
  private final AtomicLong epoch = new AtomicLong();
  private final Planner planner;
  private volatile ScaledBound bound;

  /** Writers race for it, which only makes an epoch last longer. */
  private long writtenThisEpoch;

  private final ReentrantLock lock = new ReentrantLock();
  private final List<Share> shares = new ArrayList<>();
  private volatile int shareCount;
  private int cursor;
  private volatile long frontier;

  /** The share that was evicted from last, and most likely is the next one too. */
  private volatile @Nullable Share giving;

  public Budget(long limit) {
    this(limit, System::nanoTime);
  }

  Budget(long limit, LongSupplier nanoClock) {
    planner = new Planner(this, nanoClock);
    bound = new ScaledBound(limit, 1);
  }

  /** Returns the configured limit, its multiplier, and the limit in force. */
  public ScaledBound bound() {
    return bound;
  }

  public long used() {
    return used.get();
  }

  /** Changes the configured limit and evicts the excess. */
  public void resize(long limit) {
    lock.lock();
    try {
      bound = bound.withConfigured(limit);
    } finally {
      lock.unlock();
    }
    free(Long.MAX_VALUE, null);
  }

  /** Scales the configured limit and evicts the excess. */
  public void setMultiplier(float multiplier) {
    lock.lock();
    try {
      bound = bound.withMultiplier(multiplier);
    } finally {
      lock.unlock();
    }
    free(Long.MAX_VALUE, null);
  }

  long epoch() {
    return epoch.get();
  }

  /** Returns the bytes that any store in use may keep. */
  long floor() {
    return bound.effective() / Math.max(FLOORS_PER_LIMIT, FLOORS_PER_STORE * (long) shareCount);
  }

  /** Whether stores compete for room, or soon may. */
  boolean isContested() {
    return shareCount > 1 && used.get() > bound.effective() / 2;
  }

  void charge(long weight) {
    used.addAndGet(weight);
    if (weight > 0) {
      long written = writtenThisEpoch + weight;
      long perEpoch = epochWeight();
      if (written >= perEpoch) {
        epoch.addAndGet(written / perEpoch);
        written %= perEpoch;
      }
      writtenThisEpoch = written;
    }
  }

  void add(Share share) {
    lock.lock();
    try {
      shares.add(share);
      shareCount = shares.size();
    } finally {
      lock.unlock();
    }
  }

  void remove(Share share) {
    lock.lock();
    try {
      shares.remove(share);
      shareCount = shares.size();
      giving = null;
    } finally {
      lock.unlock();
    }
  }

  List<Share> shares() {
    lock.lock();
    try {
      return List.copyOf(shares);
    } finally {
      lock.unlock();
    }
  }

  /**
   * Evicts until the limit holds or {@code enough} has been freed. A writer frees only what it
   * added, so it does not get caught up in the work of a thread that is shrinking the budget.
   */
  void free(long enough, @Nullable Share writer) {
    for (long freed = 0; freed < enough && used.get() > bound.effective(); ) {
      if (planner.planIfDue(bound.effective(), shareCount)) {
        frontier = 0;
      }
      Share share = giving;
      if (!mayGive(share)) {
        share = mayGive(writer) ? writer : nextToGive();
      }
      if (share == null) {
        return;
      }
      freed += share.store.evictForBudget(share, frontier);
    }
  }

  /**
   * Tells a writer who has its store's lock whether {@link #free} would take that store's next
   * victim, with no plan to make first. If so, the eviction is counted.
   */
  boolean takesFrom(Share writer) {
    long limit = bound.effective();
    if (used.get() <= limit) {
      return false;
    }
    Share last = giving;
    return (last == writer || !mayGive(last))
        && writer.mustGive(frontier)
        && planner.countUnlessDue(limit, shareCount);
  }

  private boolean mayGive(@Nullable Share share) {
    return share != null && share.coldestEpoch() <= frontier && share.hasSurplus();
  }

  private @Nullable Share nextToGive() {
    lock.lock();
    try {
      Share next = coldestWithSurplus();
      if (next == null) {
        next = releaseCheapest();
      }
      if (next != null) {
        frontier = Math.max(frontier, next.coldestEpoch());
      }
      giving = next;
      return next;
    } finally {
      lock.unlock();
    }
  }

  private @Nullable Share coldestWithSurplus() {
    Share coldest = null;
    for (int step = 0; step < shares.size() && !mayGive(coldest); step++) {
      cursor = (cursor + 1) % shares.size();
      Share share = shares.get(cursor);
      if (share.hasSurplus()
          && (coldest == null || share.coldestEpoch() < coldest.coldestEpoch())) {
        coldest = share;
      }
    }
    return coldest;
  }

  /** Takes back the reserved bytes that earn least, when floors have grown since the last plan. */
  private @Nullable Share releaseCheapest() {
    Share cheapest =
        shares.stream()
            .filter(share -> share.held() > 0)
            .min(comparingDouble(Share::marginalWorth).thenComparingLong(Share::coldestEpoch))
            .orElse(null);
    if (cheapest != null) {
      cheapest.release(epochWeight());
    }
    return cheapest;
  }

  private long epochWeight() {
    return bound.effective() / EPOCHS_PER_LIMIT + 1;
  }
}
