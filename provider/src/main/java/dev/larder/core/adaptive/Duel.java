package dev.larder.core.adaptive;

/**
 * Plays a sample of the keys to a steady and an agile {@link Miniature}, and has a policy act like
 * the one that hits more. The cache's own misses could not tell: they show what a small change
 * would gain, and nothing of a policy that would hold quite other keys.
 */
final class Duel {
  /** The sample is halved when the cache holds more of it than this. */
  private static final int MOST_SAMPLED = 256;

  // Leads are hits, as shares of the sampled entries. In a scan to and fro the lead swings by up to
  // the whole cache and means nothing, so it is allowed that far.
  private static final double MOST_LEAD = 1;
  private static final double CLEAR_LEAD = 0.1;

  private final WindowedPolicy follower;
  private final Miniature steady = new Miniature();
  private final Miniature agile = new Miniature();

  /** One key in two to this power is sampled. */
  private int level;

  private double leadOfSteady;
  private boolean followsSteady = true;

  Duel(WindowedPolicy follower) {
    this.follower = follower;
    agile.policy.beAgile(WindowShare.INITIAL);
  }

  void request(int hash, int weight) {
    if (!isSampled(hash)) {
      return;
    }
    boolean steadyHit = steady.request(hash, weight);
    boolean agileHit = agile.request(hash, weight);
    long room = follower.hasEvicted() ? follower.totalWeight() >> level : Long.MAX_VALUE;
    steady.trim(room, 2 * MOST_SAMPLED);
    agile.trim(room, 2 * MOST_SAMPLED);
    if (steadyHit != agileHit) {
      score(steadyHit ? 1 : -1);
    }
  }

  void forget(int hash) {
    if (isSampled(hash)) {
      steady.forget(hash);
      agile.forget(hash);
    }
  }

  /** Keeps the sample's size in step with the cache's. */
  void fit() {
    if (sampledEntries() > MOST_SAMPLED) {
      level++;
      leadOfSteady /= 2;
      steady.forgetIf(hash -> !isSampled(hash));
      agile.forgetIf(hash -> !isSampled(hash));
    } else if (level > 0 && sampledEntries() < MOST_SAMPLED / 4) {
      level--;
    }
  }

  private void score(int point) {
    double entries = sampledEntries();
    leadOfSteady =
        Math.max(-MOST_LEAD * entries, Math.min(MOST_LEAD * entries, leadOfSteady + point));
    if (followsSteady && leadOfSteady < -CLEAR_LEAD * entries) {
      followsSteady = false;
      follower.beAgile(agile.policy.windowShare());
    } else if (!followsSteady && leadOfSteady > CLEAR_LEAD * entries) {
      followsSteady = true;
      follower.beSteady();
    }
  }

  private int sampledEntries() {
    return Math.max(1, follower.count() >> level);
  }

  private boolean isSampled(int hash) {
    int mixed = hash * 0x9E3779B9;
    return Integer.numberOfLeadingZeros((mixed ^ (mixed >>> 15)) * 0x85EBCA6B) >= level;
  }
}
