package dev.larder.core.memory;

import static dev.larder.core.store.Store.UNBOUNDED;

import dev.larder.core.store.Claim;
import dev.larder.core.store.Store;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/**
 * Goes round a cache's entries and weighs them again, since a value may grow after it is stored.
 *
 * <p>It takes only the steps that it is owed. A wrong weight earns more steps, in proportion to the
 * error's share of the cache. So a cache whose values do not change costs next to nothing, and a
 * round keeps itself going for as long as an eighth of the cache's weight is in error. Several
 * threads may work at once.
 */
final class Reweigher<K> {
  private static final int TOLERATED_PART = 8;
  private static final int TOLERATED_BYTES = 64;
  private static final int STEPS_AT_A_TIME = 32;

  /** Keeps the work in proportion to what the program spent on the bytes in question. */
  private static final int LEAST_BYTES_PER_STEP = 1024;

  /** A prime, so that a round meets each position once, and entries of one age far apart. */
  private static final long STRIDE = 2_654_435_761L;

  private final Store<K, Object> store;
  private final Quota quota;
  private final Scales scales;
  private final LongConsumer onGrowth;
  private final AtomicLong owed = new AtomicLong();

  // Threads race for these, and so may take a step twice or miss an error's reward.
  private int cursor;
  private long balance;

  Reweigher(Store<K, Object> store, Quota quota, Scales scales, LongConsumer onGrowth) {
    this.store = store;
    this.quota = quota;
    this.scales = scales;
    this.onGrowth = onGrowth;
  }

  void owe(long steps) {
    if (scales.sizer.hasWalked()) {
      long round = store.positions();
      owed.updateAndGet(before -> Math.min(round, before + Math.min(round, steps)));
    }
  }

  private void oweFor(long bytes) {
    double share = (double) bytes / Math.max(1, store.weight());
    owe(Math.min(bytes / LEAST_BYTES_PER_STEP, (long) Math.ceil(share * store.positions())));
  }

  boolean hasWork() {
    return owed.get() > 0 || scales.sizer.hasWork();
  }

  /** Drops the work of a cache that is no longer weighed. */
  void forget() {
    if (hasWork()) {
      owed.set(0);
      scales.sizer.forgetWork();
    }
  }

  @SuppressWarnings("unchecked") // The sizer has its keys from this store.
  void work() {
    for (Object key; (key = scales.sizer.nextMischargedKey()) != null; ) {
      reweigh((K) key);
    }
    long mayBeUnpaid = scales.sizer.takeBytesThatMayBeUnpaid();
    if (mayBeUnpaid > 0) {
      oweFor(2 * mayBeUnpaid);
    }
    // Values that change all the time must not keep one writer here for good.
    int positions = store.positions();
    for (long left = 2L * positions; left > 0 && owed.get() > 0; left -= STEPS_AT_A_TIME) {
      long due = owed.getAndUpdate(before -> Math.max(0, before - STEPS_AT_A_TIME));
      for (long step = Math.min(due, STEPS_AT_A_TIME); step > 0; step--) {
        step(positions);
      }
      positions = store.positions();
    }
  }

  private void step(int positions) {
    K key = store.keyAt(Math.floorMod(++cursor * STRIDE, positions));
    long error = key == null || scales.sizer.isOnCredit(key) ? 0 : reweigh(key);
    if (error != 0) {
      long drift = drift(error);
      if (drift != 0) {
        oweFor(TOLERATED_PART * Math.abs(drift));
        onGrowth.accept(drift);
      }
    }
  }

  /** Returns the part of an error that is a trend. Errors that cancel out earn no steps. */
  private long drift(long error) {
    long most = store.weight() / (4 * TOLERATED_PART);
    long sum = balance + error;
    long kept = Math.max(-most, Math.min(most, sum));
    balance = kept;
    return sum - kept;
  }

  /** Returns the weight gained. */
  private long reweigh(K key) {
    int hashCode = key.hashCode();
    Object content = store.peek(key, hashCode);
    if (content == null) {
      return 0;
    }
    int weight = scales.weighStored(key, content);
    int charged = store.weightOf(key, hashCode);
    long error = (long) weight - charged;
    if (charged == 0 || Math.abs(error) < charged / (2 * TOLERATED_PART) + TOLERATED_BYTES) {
      return 0;
    }
    long room = quota.roomOfItsOwn();
    if (error > 0 && weight < room && room != UNBOUNDED) {
      // Another thread may add an entry, or correct one, just as heavy at the same time.
      store.evictTo(UNBOUNDED, Math.max(room - 2 * error, Math.min(room - error, room / 4)));
    }
    try (Claim<K, Object> claim =
        store.peek(key, hashCode) == content ? store.tryClaim(key, hashCode) : null) {
      if (claim != null && claim.content() == content) {
        claim.reweigh(weight);
      }
    }
    return error;
  }
}
