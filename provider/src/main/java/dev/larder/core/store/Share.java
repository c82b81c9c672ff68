package dev.larder.core.store;

import dev.larder.core.demand.Bid;
import dev.larder.core.demand.Demand;
import java.util.ArrayList;
import java.util.List;

/**
 * A store's part in a {@link Budget}: what it holds, what is reserved for it, and its {@link
 * Demand}, which it feeds from the books.
 *
 * <p>Guarded by the store's lock. The budget compares shares without it, and may see old figures:
 * whether a share gives is decided again under the lock.
 */
final class Share {
  /** While no caches compete, one in so many batches of hits is measured. */
  private static final int QUIET_STRIDE = 32;

  /**
   * While they do, each epoch pays for measuring this many hits, and as many as there are slots.
   */
  private static final int HITS_PER_EPOCH = 4096;

  private static final int CURVE_POINTS = 10;

  final Budget budget;
  final Store<?, ?> store;
  final Demand demand;

  private int[] stamps;
  private long held;
  private int newestWeight;

  /** The epoch of the last use of any entry. */
  private long usedAt;

  /** When the store's coldest entry was last used. It may have been used again since. */
  private long coldestEpoch;

  private long planned;

  /** What the last of the planned bytes each earn. */
  private double marginalWorth = Double.POSITIVE_INFINITY;

  private long hitsToMeasure;
  private int batches;

  Share(Budget budget, Store<?, ?> store, int capacity) {
    this.budget = budget;
    this.store = store;
    demand = new Demand(budget.bound().effective());
    stamps = new int[capacity];
  }

  void add(int slot, int hash, int weight) {
    stamps[slot] = demand.add(hash, weight, now());
    newestWeight = weight;
    charge(weight);
  }

  void reweigh(int slot, long change) {
    demand.reweigh(stamps[slot], change);
    charge(change);
  }

  void remove(Node<?> node, int weight, boolean evicted) {
    demand.remove(stamps[node.slot], weight);
    if (evicted) {
      Object content = node.content();
      demand.evicted(
          node.hash, weight, content == null ? Expiring.NEVER : Expiring.deadlineOf(content));
    }
    charge(-weight);
  }

  /** Gives back all that the store holds. */
  void leave() {
    charge(-held);
  }

  /** Replays uses as {@link ReadBuffer.Sink} describes them. */
  void replay(int[] uses, int count, int scale, Ledger<?> ledger) {
    long now = now();
    int hits = 0;
    int writes = 0;
    for (int i = 0; i < count; i++) {
      hits += (-uses[i] & ~uses[i]) >>> 31;
      writes += uses[i] >>> 31;
    }
    demand.read((double) hits * scale, (double) (count - hits - writes) * scale);
    double reads = scale;
    if (hitsToMeasure > 0) {
      hitsToMeasure -= count;
    } else if (++batches % QUIET_STRIDE == 0) {
      reads *= QUIET_STRIDE;
    } else {
      return;
    }
    for (int i = 0; i < count; i++) {
      int slot = uses[i] & (ledger.capacity() - 1);
      if (ledger.nodeAt(slot) != null) {
        stamps[slot] = demand.use(stamps[slot], ledger.weight(slot), uses[i] < 0 ? 0 : reads, now);
      }
    }
  }

  void resize(int capacity, int[] renumbered) {
    stamps = Ledger.resized(stamps, capacity, renumbered);
  }

  long held() {
    return held;
  }

  long coldestEpoch() {
    return coldestEpoch;
  }

  double marginalWorth() {
    return marginalWorth;
  }

  /** Whether it holds more than is reserved for it. */
  boolean hasSurplus() {
    return held > planned && held > floor();
  }

  /** Whether it has a surplus, and an entry that was not used after the given epoch. */
  boolean mustGive(long frontier) {
    coldestEpoch = demand.coldestTime();
    return hasSurplus() && coldestEpoch <= frontier;
  }

  /** Gives up the reservation of some bytes that it holds. */
  void release(long bytes) {
    if (planned > floor()) {
      planned = Math.max(0, Math.min(planned, held) - bytes);
    } else {
      reserve(0, Double.POSITIVE_INFINITY);
      usedAt = -Budget.EPOCHS_PER_LIMIT;
    }
  }

  void reserve(long bytes, double marginalWorth) {
    this.planned = bytes;
    this.marginalWorth = marginalWorth;
  }

  void endRound(long limit, int stores, double allRequests, double seconds) {
    demand.endRound(limit, stores, planned, allRequests, seconds);
  }

  Bid bid(double hitWorth, double rent) {
    return demand.bid(floor(), hitWorth, rent);
  }

  BudgetShare describe() {
    long limit = budget.bound().effective();
    List<BudgetShare.Point> curve = new ArrayList<>();
    boolean hasCurve = demand.isKnown() && limit >= CURVE_POINTS;
    for (int point = 1; hasCurve && point <= CURVE_POINTS; point++) {
      long bytes = limit / CURVE_POINTS * point;
      curve.add(new BudgetShare.Point(bytes, demand.hitRatio(bytes)));
    }
    double hitRatio = demand.hitRatio(held);
    return new BudgetShare(
        held,
        (double) held / Math.max(1, limit),
        Math.max(planned, floor()),
        hitRatio,
        Math.max(0, demand.hitRatio(held + limit / CURVE_POINTS) - hitRatio),
        store.loadTime.meanNanos(),
        List.copyOf(curve));
  }

  /** A store in use keeps a little room, and its newest entry, whatever they earn. */
  private long floor() {
    boolean inUse = budget.epoch() - usedAt < Budget.EPOCHS_PER_LIMIT;
    return inUse ? Math.max(budget.floor(), newestWeight) : 0;
  }

  /** Returns the epoch, and notes that the store is used in it. */
  private long now() {
    long now = budget.epoch();
    if (now != usedAt) {
      usedAt = now;
      hitsToMeasure = budget.isContested() ? (long) HITS_PER_EPOCH + stamps.length : 0;
    }
    return now;
  }

  private void charge(long weight) {
    held += weight;
    budget.charge(weight);
  }
}
