package dev.larder.core.store;

import dev.larder.core.demand.Bid;
import dev.larder.core.demand.Split;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * Reserves a budget's bytes for the stores that earn most with them, anew in each round.
 *
 * <p>Evictions end rounds, so a budget with room to spare plans nothing. The writer that ends one
 * visits the stores, and holds one store's lock at a time and no other.
 */
final class Planner {
  // A round lasts for many evictions; or fewer, if they take a good part of the budget or a second.
  private static final int MANY_EVICTIONS = 1024;
  private static final int FEW_EVICTIONS = 128;
  private static final int EVICTIONS_PER_CLOCK_READ = 16;
  private static final int EVICTIONS_PER_STORE = 4;
  private static final int EPOCHS_PER_ROUND = 64;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** No bytes are reserved at a rate at which all of the budget would add less to the hit ratio. */
  private static final double LEAST_GAIN = 0.002;

  /** Below this, a miss costs the cache's own work more than the load, and timings are noise. */
  private static final long LEAST_LOAD_NANOS = 10_000;

  private final Budget budget;
  private final LongSupplier nanoClock;
  private final AtomicBoolean planning = new AtomicBoolean();

  // Writers race for these, which only moves the end of a round.
  private int evictions;
  private long plannedEpoch;
  private long plannedNanos;
  private long plannedLimit = -1;

  Planner(Budget budget, LongSupplier nanoClock) {
    this.budget = budget;
    this.nanoClock = nanoClock;
    plannedNanos = nanoClock.getAsLong();
  }

  /** Counts an eviction that is about to happen, unless a new plan has to come first. */
  boolean countUnlessDue(long limit, int stores) {
    int counted = evictions + 1;
    if (limit != plannedLimit || isRoundOver(counted - EVICTIONS_PER_STORE * stores)) {
      return false;
    }
    evictions = counted;
    return true;
  }

  /** Counts an eviction that is about to happen, and returns whether it has led to a new plan. */
  boolean planIfDue(long limit, int stores) {
    if (countUnlessDue(limit, stores) || !planning.compareAndSet(false, true)) {
      return false;
    }
    try {
      long now = nanoClock.getAsLong();
      double seconds = (double) Math.max(0, now - plannedNanos) / NANOS_PER_SECOND;
      evictions = 0;
      plannedEpoch = budget.epoch();
      plannedNanos = now;
      plannedLimit = limit;
      List<Share> shares = budget.shares();
      endRound(shares, limit, seconds);
      plan(shares, limit);
      return true;
    } finally {
      planning.set(false);
    }
  }

  private boolean isRoundOver(int evicted) {
    return evicted >= 0
        && evicted % EVICTIONS_PER_CLOCK_READ == 0
        && (evicted >= MANY_EVICTIONS
            || (evicted >= FEW_EVICTIONS && budget.epoch() - plannedEpoch >= EPOCHS_PER_ROUND)
            || nanoClock.getAsLong() - plannedNanos >= NANOS_PER_SECOND);
  }

  private static void endRound(List<Share> shares, long limit, double seconds) {
    double requests =
        shares.stream().mapToDouble(share -> share.store.fromBooks(share.demand::requests)).sum();
    for (Share share : shares) {
      share.store.withBooks(() -> share.endRound(limit, shares.size(), requests, seconds));
    }
  }

  private static void plan(List<Share> shares, long limit) {
    double[] hitWorths = hitWorths(shares);
    double leastWorth = Double.POSITIVE_INFINITY;
    for (double hitWorth : hitWorths) {
      leastWorth = Math.min(leastWorth, hitWorth);
    }
    double rent = LEAST_GAIN * leastWorth / Math.max(1, limit);
    List<Bid> bids = new ArrayList<>();
    for (Share share : shares) {
      double hitWorth = hitWorths[bids.size()];
      bids.add(share.store.fromBooks(() -> share.bid(hitWorth, rent)));
    }
    int[] chosen = Split.of(bids, limit);
    for (int i = 0; i < chosen.length; i++) {
      Bid bid = bids.get(i);
      int size = chosen[i];
      if (size == 0) {
        shares.get(i).reserve(0, Double.POSITIVE_INFINITY);
      } else {
        shares.get(i).reserve(bid.bytes()[size], bid.slope(size - 1, size));
      }
    }
  }

  /** A hit is worth its load. A store whose loads are not seen counts as typical of the others. */
  private static double[] hitWorths(List<Share> shares) {
    double[] worths = new double[shares.size()];
    double logSum = 0;
    int known = 0;
    for (int i = 0; i < worths.length; i++) {
      long nanos = shares.get(i).store.loadTime.meanNanos();
      if (nanos > 0) {
        worths[i] = (double) Math.max(LEAST_LOAD_NANOS, nanos);
        logSum += Math.log(worths[i]);
        known++;
      }
    }
    double typical = Math.exp(logSum / Math.max(1, known));
    for (int i = 0; i < worths.length; i++) {
      worths[i] = worths[i] == 0 ? typical : worths[i];
    }
    return worths;
  }
}
