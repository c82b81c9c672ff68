package dev.larder.core.adaptive;

/**
 * Tells whether a plain LRU cache of the same weight would hold a key, and so whether that cache
 * would lately have done better.
 *
 * <p>Every key carries the epoch of its last use, in the cache or in its history. LRU holds the
 * keys of the latest epochs, so a sum of weights for each epoch is all it takes to find the oldest
 * epoch that it still reaches.
 *
 * <p>Misses end epochs. A long run of hits would gather most of the cache in one epoch and hide its
 * order, so hits may split an epoch too. Only misses earn such splits: a hit in a new epoch costs
 * more, and a cache that never misses has no use for the order.
 */
final class LruShadow {
  /** Epochs wrap around at this width. */
  static final int EPOCH_BITS = 13;

  private static final int EPOCH_MASK = (1 << EPOCH_BITS) - 1;
  private static final int EPOCHS_PER_TURNOVER = 64;

  /** Hits split an epoch that holds more than one such part of the cache's weight. */
  private static final int PARTS = 8;

  private static final int SPLITS_EARNED_PER_EPOCH = 2;
  private static final int MOST_SPLITS_SAVED = 2 * PARTS;

  /** Enough for the epochs that pass while a cache fills. */
  private static final int MOST_EPOCHS = 512;

  /** How far the lead may go either way, as a share of the entries. */
  private static final double MOST_LEAD = 0.5;

  /** A smaller lead is noise. */
  private static final double CLEAR_LEAD = 0.02;

  /** A cache that has become LRU can never win a lead back, so a lead must fade. */
  private static final double LEAD_KEPT_PER_EPOCH = 0.998;

  private final long[] weightByEpoch = new long[MOST_EPOCHS];
  private long heldWeight;
  private long missedInEpoch;
  private int epoch;
  private long splitWeight;
  private int splitsSaved;

  /** The share of recent epochs that misses ended. Splits turn nothing over. */
  private float endedByMisses = 1;

  /** How many epochs before the present one LRU still holds. */
  private int reach;

  /** Hits that only LRU would have had, less those that only this cache had. */
  private double lead;

  int epoch() {
    return epoch;
  }

  /**
   * LRU holds only part of its oldest epoch. A loop that is barely too long finds each key there,
   * and LRU would miss them all.
   */
  boolean surelyHolds(int lastUse) {
    return epochsSince(lastUse) < reach;
  }

  private boolean holds(int lastUse) {
    return epochsSince(lastUse) <= reach;
  }

  /** Returns how many times LRU has replaced its contents since an epoch. Never zero. */
  float turnoversSince(int lastUse) {
    return (1 + epochsSince(lastUse) * endedByMisses) / EPOCHS_PER_TURNOVER;
  }

  boolean isAhead(int entries) {
    return lead > CLEAR_LEAD * entries;
  }

  /** Notes a hit on an entry last used in an earlier epoch. */
  void hit(int lastUse, int weight) {
    if (holds(lastUse)) {
      renew(lastUse, weight);
    } else {
      lead--;
      load(weight);
    }
    if (splitsSaved > 0 && weightByEpoch[cell(epoch)] > splitWeight) {
      splitsSaved--;
      startEpoch(false);
    }
  }

  /** Notes a miss on a key from the history. */
  void miss(int lastUse, int weight) {
    if (surelyHolds(lastUse)) {
      lead++;
      renew(lastUse, weight);
    } else if (holds(lastUse)) {
      // If doubtful misses ended no epoch, one would come to hold all, and the doubt would last.
      missedInEpoch += weight;
      renew(lastUse, weight);
    } else {
      load(weight);
    }
  }

  /** Notes that LRU misses a key, and takes it in. */
  void load(int weight) {
    missedInEpoch += weight;
    addWeight(epoch, weight);
  }

  /**
   * Changes a key's weight. A key that returns heavier than it left must not empty other epochs.
   */
  void addWeight(int lastUse, long weight) {
    if (holds(lastUse)) {
      long change = Math.max(weight, -weightByEpoch[cell(lastUse)]);
      weightByEpoch[cell(lastUse)] += change;
      heldWeight += change;
    }
  }

  /** Lets LRU evict down to the cache's weight, to the nearest epoch. */
  void trim(long cacheWeight, int entries) {
    if (missedInEpoch > cacheWeight / EPOCHS_PER_TURNOVER) {
      missedInEpoch = 0;
      startEpoch(true);
      splitWeight = cacheWeight / PARTS;
      splitsSaved = Math.min(MOST_SPLITS_SAVED, splitsSaved + SPLITS_EARNED_PER_EPOCH);
      lead *= LEAD_KEPT_PER_EPOCH;
    }
    while (reach > 0 && heldWeight - oldestWeight() / 2 > cacheWeight) {
      dropOldest();
    }
    double most = 2 + MOST_LEAD * entries;
    lead = Math.max(-most, Math.min(most, lead));
  }

  private void startEpoch(boolean byMisses) {
    if (reach == MOST_EPOCHS - 1) {
      dropOldest();
    }
    epoch = (epoch + 1) & EPOCH_MASK;
    reach++;
    endedByMisses += ((byMisses ? 1 : 0) - endedByMisses) / (MOST_EPOCHS / 2f);
  }

  private void dropOldest() {
    addWeight(epoch - reach, -oldestWeight());
    reach--;
  }

  private void renew(int lastUse, int weight) {
    addWeight(lastUse, -weight);
    addWeight(epoch, weight);
  }

  private long oldestWeight() {
    return weightByEpoch[cell(epoch - reach)];
  }

  private int epochsSince(int lastUse) {
    return (epoch - lastUse) & EPOCH_MASK;
  }

  private static int cell(int epoch) {
    return epoch & (MOST_EPOCHS - 1);
  }
}
