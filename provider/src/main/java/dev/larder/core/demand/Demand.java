package dev.larder.core.demand;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What room is worth to one cache. A hit shows how much smaller the cache could have been and still
 * have had it, and a miss on an evicted key how much larger it would have had to be. Together they
 * give the hit ratio at every size, and the pace of its reads turns that into hits.
 *
 * <p>The caller keeps a stamp for each entry. Times of use are in any unit. Not thread-safe.
 */
public final class Demand {
  /** Nothing finer than one such part of the budget is told apart. */
  private static final int GRAINS_PER_LIMIT = 4096;

  /** So many caches may each look as far ahead as the whole budget. More share that reach. */
  private static final int FARSIGHTED_CACHES = 16;

  // The span of the curve's forecast: so many reads for each entry, and enough to go by.
  private static final double READS_PER_ENTRY = 2;
  private static final double LEAST_READS = 4_000;

  /** Room that changes hands earns nothing until it is filled, so its holder's hits count more. */
  private static final double HOLDER_BONUS = 0.15;

  // Two plans of nearly equal worth could take turns, and neither last long enough to earn. So the
  // bonus rises for each budget's worth of reserved room that a cache has lately lost.
  private static final double BONUS_PER_LOSS = 0.6;
  private static final double MOST_BONUS = 1;
  private static final double LOSS_HALF_LIFE_REFILLS = 16;

  private final Depths entries = new Depths();
  private final Reuse reuse;

  /** The cache's reads as a part of the requests to all caches. */
  private final Forecast pace = new Forecast(1);

  private @Nullable Ghosts ghosts;

  private long grain;
  private long reach;
  private long held;
  private int count;

  /** How many entries like its present or last ones the budget has room for. */
  private double refill = 1;

  private long reserved;
  private double lost;

  // Since the last round.
  private double reads;
  private double additions;

  /** Misses that no new entry has followed yet. An entry that none asked for is no lost hit. */
  private double unanswered;

  private boolean hasMissed;

  /** Starts with no entries, in a budget of so many bytes. */
  public Demand(long limit) {
    reuse = new Reuse(limit);
    fit(limit, 1);
  }

  /** Takes in a new entry, and returns its stamp. */
  public int add(int hash, int weight, long now) {
    double asked = Math.min(1, unanswered);
    unanswered -= asked;
    if (ghosts != null) {
      ghosts.entered(hash, held, asked, reuse);
    }
    additions++;
    count++;
    held += weight;
    return entries.push(weight, now);
  }

  /** Notes that an entry was used, by so many reads or by none, and returns its new stamp. */
  public int use(int stamp, int weight, double reads, long now) {
    int layer = entries.layerOf(stamp);
    reuse.countDepth(entries.depthOf(layer), reads);
    return entries.raise(layer, weight, now);
  }

  /** Counts reads, whether or not their depths were measured. */
  public void read(double hits, double misses) {
    reads += hits + misses;
    reuse.countReads(hits + misses);
    hasMissed |= misses > 0;
    unanswered = Math.min(unanswered + misses, count + 1024.0);
  }

  /** Notes that an entry has gained weight, or lost some. */
  public void reweigh(int stamp, long change) {
    entries.add(entries.layerOf(stamp), change);
    held += change;
  }

  /** Lets go of an entry. */
  public void remove(int stamp, int weight) {
    reweigh(stamp, -weight);
    count--;
  }

  /** Notes that an entry was let go for want of room, and would have lasted until the deadline. */
  public void evicted(int hash, int weight, long deadlineNanos) {
    // A cache that has never missed has no use for more room that ghosts could show.
    if (ghosts == null && hasMissed) {
      ghosts = new Ghosts();
      ghosts.limit(grain, reach);
    }
    if (ghosts != null) {
      ghosts.evicted(hash, weight, deadlineNanos);
    }
  }

  /** Notes a time that the clock of the deadlines has reached. */
  public void timeIs(long nanos) {
    if (ghosts != null) {
      ghosts.timeIs(nanos);
    }
  }

  /** Forgets the evicted keys, when the cache would have lost them at any size. */
  public void forgetEvicted() {
    ghosts = null;
  }

  /** Returns when the least recently used entries were last used. */
  public long coldestTime() {
    return entries.bottomTime();
  }

  private void fit(long limit, int caches) {
    grain = limit / GRAINS_PER_LIMIT + 1;
    reach =
        (long) Math.min((double) limit, (double) limit * FARSIGHTED_CACHES / caches + 2.0 * held);
    refill = held == 0 ? refill : Math.max(1, (double) limit * count / held);
    entries.limit(grain, Long.MAX_VALUE);
    reuse.rescale(limit);
    if (ghosts != null) {
      ghosts.limit(grain, reach);
    }
  }

  /** Returns the reads of this round, or the new entries if they are more. */
  public double requests() {
    return Math.max(reads, additions);
  }

  /**
   * Ends a round that lasted so long.
   *
   * @param reserved the bytes that this cache was given for the round
   * @param allRequests the {@link #requests} of all the caches
   */
  public void endRound(long limit, int caches, long reserved, double allRequests, double seconds) {
    digest(seconds);
    fit(limit, caches);
    lost *= Math.pow(0.5, allRequests / refill / LOSS_HALF_LIFE_REFILLS);
    lost += (double) Math.max(0, this.reserved - reserved) / Math.max(1, limit);
    this.reserved = reserved;
    if (allRequests > 0) {
      pace.observe(new float[] {(float) (reads / allRequests)}, allRequests / refill, seconds);
    }
    reads = 0;
    additions = 0;
  }

  /** Returns whether there has been a read. */
  public boolean isKnown() {
    digest(0);
    return reuse.isKnown();
  }

  /** Returns the share of reads that would hit if the cache had so many bytes. */
  public double hitRatio(long bytes) {
    return isKnown() && bytes > 0 ? Math.min(1, reuse.hitRatioAt(reuse.stepOf(bytes))) : 0;
  }

  /**
   * Returns the sizes above {@code floor} that would earn more than their rent.
   *
   * @param hitWorth what one hit is worth
   * @param rent what a byte must earn for each request to any of the caches
   */
  public Bid bid(long floor, double hitWorth, double rent) {
    int steps = reuse.steps();
    long[] bytes = new long[steps + 1];
    double[] worth = new double[steps + 1];
    bytes[0] = floor;
    int last = 0;
    int lastHeld = reuse.stepOf(Math.max(held, reserved));
    double allHits = pace.get(0) * hitWorth;
    double bonus = Math.min(MOST_BONUS, HOLDER_BONUS + BONUS_PER_LOSS * lost);
    double below = 0;
    double earned = 0;
    for (int step = 0; step < steps; step++) {
      long size = reuse.bytesAt(step);
      double gain = reuse.hitRatioAt(step) - below;
      below += gain;
      if (size > floor) {
        earned += gain * allHits * (step <= lastHeld ? 1 + bonus : 1);
        double profit = earned - rent * (size - floor);
        if (profit > worth[last]) {
          last += size > bytes[last] ? 1 : 0;
          bytes[last] = size;
          worth[last] = profit;
        }
      }
    }
    return new Bid(Arrays.copyOf(bytes, last + 1), Arrays.copyOf(worth, last + 1));
  }

  private void digest(double seconds) {
    reuse.digest(Math.max(LEAST_READS, READS_PER_ENTRY * count), seconds);
  }
}
