package dev.larder.core.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A limit on the total weight of several stores, kept by evicting the coldest data among them.
 *
 * <p>Each store keeps its own lock and policy. To compare them, entries are stamped with the epoch
 * of their last use; an epoch passes each time a thousandth of the limit has been written, so no
 * clock is read. Eviction goes round the stores and takes whatever is no newer than a frontier,
 * which moves up when a round finds nothing. That costs one round for each epoch, not for each
 * entry.
 */
public final class Budget {
  private static final int EPOCHS_PER_LIMIT = 1024;

  private final AtomicLong used = new AtomicLong();
  private final AtomicLong writtenThisEpoch = new AtomicLong();
  private volatile long epoch;
  private volatile ScaledBound bound;

  private final ReentrantLock lock = new ReentrantLock();
  private final List<Share> shares = new ArrayList<>();
  private int cursor;
  private volatile long frontier;

  /** The share that was evicted from last, and most likely is the next one too. */
  private volatile @Nullable Share giving;

  public Budget(long limit) {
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
    free(Long.MAX_VALUE);
  }

  /** Scales the configured limit and evicts the excess. */
  public void setMultiplier(float multiplier) {
    lock.lock();
    try {
      bound = bound.withMultiplier(multiplier);
    } finally {
      lock.unlock();
    }
    free(Long.MAX_VALUE);
  }

  long epoch() {
    return epoch;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Two threads ending one epoch is as good as one.
  void charge(long weight) {
    used.addAndGet(weight);
    if (weight > 0 && writtenThisEpoch.addAndGet(weight) > bound.effective() / EPOCHS_PER_LIMIT) {
      writtenThisEpoch.set(0);
      epoch++;
    }
  }

  void add(Share share) {
    lock.lock();
    try {
      shares.add(share);
    } finally {
      lock.unlock();
    }
  }

  void remove(Share share) {
    lock.lock();
    try {
      shares.remove(share);
      giving = null;
    } finally {
      lock.unlock();
    }
  }

  /**
   * Evicts until the limit holds or {@code enough} has been freed. A writer frees only what it
   * added, so it does not get caught up in the work of a thread that is shrinking the budget.
   */
  void free(long enough) {
    for (long freed = 0; freed < enough && used.get() > bound.effective(); ) {
      Share share = giving;
      if (share == null || share.coldestEpoch > frontier) {
        share = nextToGive();
        if (share == null) {
          return;
        }
      }
      freed += share.store.evictForBudget(frontier);
    }
  }

  private @Nullable Share nextToGive() {
    lock.lock();
    try {
      Share coldest = null;
      long coldestEpoch = Share.EMPTY;
      for (int step = 0; step < shares.size() && coldestEpoch > frontier; step++) {
        cursor = (cursor + 1) % shares.size();
        Share share = shares.get(cursor);
        long shareEpoch = share.coldestEpoch;
        if (shareEpoch < coldestEpoch) {
          coldest = share;
          coldestEpoch = shareEpoch;
        }
      }
      if (coldest != null) {
        frontier = Math.max(frontier, coldestEpoch);
      }
      giving = coldest;
      return coldest;
    } finally {
      lock.unlock();
    }
  }
}
