package dev.larder.core.adaptive;

import static dev.larder.core.adaptive.Regions.MAIN;
import static dev.larder.core.adaptive.Regions.WINDOW;

import dev.larder.core.store.Policy;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * A window for what is recent, before a main region for what is used often.
 *
 * <p>As in W-TinyLFU, a new entry waits in an LRU window, and then must beat an entry of the main
 * region to stay. They are compared by faded uses (see {@link Scores}) per unit of weight. As in
 * LIRS, the use that brought the candidate in does not count. So a key that a scan reads once never
 * displaces a live entry, and in a loop the keys that are in stay in, instead of each being pushed
 * out just before its turn.
 *
 * <p>While it is steady, the window is small and a candidate must win clearly. While it is agile,
 * {@link WindowShare} moves the border between the regions, all the way to plain LRU if {@link
 * LruShadow} shows that it would do better.
 *
 * <p>A hit only reorders a queue and raises a counter. Scores are worked out at eviction.
 */
final class WindowedPolicy implements Policy {
  /** How many entries of the main region are examined for one eviction. */
  private static final int SAMPLE = 4;

  /** More than the one entry that an arrival adds, so that an oversized window shrinks. */
  private static final int SPILLS_PER_ARRIVAL = 3;

  /**
   * Of two keys that are used equally often, the one used more lately has faded less. Without a
   * margin, a scan that turns round would evict each key just before it gets there.
   */
  private static final float STEADY_MARGIN = 1.6f;

  private final Entries entries;
  private final IntConsumer renewals;
  private final Scores scores = new Scores();
  private final History history = new History(scores);
  private final LruShadow lru = new LruShadow();
  private final WindowShare windowShare = new WindowShare(lru);
  private Regions regions = new Regions(0);

  private int count;
  private long totalWeight;
  private long windowWeight;
  private boolean hasEvicted;
  private boolean steady = true;

  /**
   * Makes a steady policy that has no room until it is resized.
   *
   * @param renewals is told each slot that is hit for the first time in an epoch
   */
  WindowedPolicy(Entries entries, IntConsumer renewals) {
    this.entries = entries;
    this.renewals = renewals;
  }

  void beSteady() {
    steady = true;
    windowShare.set(WindowShare.INITIAL);
  }

  void beAgile(double share) {
    steady = false;
    windowShare.set(share);
  }

  double windowShare() {
    return windowShare.get();
  }

  int count() {
    return count;
  }

  long totalWeight() {
    return totalWeight;
  }

  boolean hasEvicted() {
    return hasEvicted;
  }

  @Override
  public void add(int slot) {
    spillWindow();
    int weight = entries.weight(slot);
    count++;
    totalWeight += weight;
    windowWeight += weight;
    if (hasEvicted) {
      scores.advance(shareOf(weight));
    }
    long record = history.take(entries.hash(slot));
    if (record == History.NONE) {
      regions.add(slot, scores.ofUnknownKey(), lru.epoch());
      lru.load(weight);
    } else {
      regions.add(slot, History.score(record), lru.epoch());
      if (!steady) {
        windowShare.cameBack(record, count);
      }
      lru.miss(History.lastUse(record), weight);
    }
    lru.trim(totalWeight - weight, count);
  }

  @Override
  public void touch(int[] slots, int from, int to) {
    regions.touch(slots, from, to, lru, entries, renewals);
  }

  @Override
  public void reweigh(int slot, int oldWeight) {
    long change = (long) entries.weight(slot) - oldWeight;
    addWeight(slot, change);
    lru.addWeight(regions.lastUse(slot), change);
  }

  @Override
  public void remove(int slot, boolean evicted) {
    int weight = entries.weight(slot);
    if (evicted) {
      int region = regions.region(slot);
      int score = region == WINDOW ? scoreWithArrival(slot) : score(slot);
      history.fit(count);
      history.put(
          entries.hash(slot),
          score,
          regions.lastUse(slot),
          region,
          windowShare.depart(region, shareOf(weight)));
      hasEvicted = true;
    } else {
      lru.addWeight(regions.lastUse(slot), -weight);
    }
    addWeight(slot, -weight);
    count--;
    regions.remove(slot);
  }

  @Override
  public int victim() {
    int candidate = regions.first(WINDOW);
    if (regions.first(MAIN) == NONE) {
      return candidate;
    }
    int incumbent = sweepMain();
    if (!canLeaveWindow(candidate) || windowWeight <= windowTarget()) {
      return incumbent;
    }
    if (worth(candidate) <= (steady ? STEADY_MARGIN : 1) * worth(incumbent)) {
      return candidate;
    }
    admit(candidate);
    return incumbent;
  }

  /** Lists the main region by worth, and then the window by recency. */
  @Override
  public int[] order(int count) {
    long[] ranked = new long[count];
    int size = 0;
    for (int slot = regions.first(MAIN); slot != NONE; slot = regions.after(slot)) {
      ranked[size++] = (long) Float.floatToRawIntBits(worth(slot)) << Integer.SIZE | slot;
    }
    Arrays.sort(ranked, 0, size);
    for (int slot = regions.first(WINDOW); slot != NONE; slot = regions.after(slot)) {
      ranked[size++] = slot;
    }
    return Arrays.stream(ranked).mapToInt(rankAndSlot -> (int) rankAndSlot).toArray();
  }

  @Override
  public void resize(int capacity, int[] renumbered) {
    regions = regions.resized(capacity, renumbered);
  }

  /** Admits what overflows the window without a contest, since no eviction has asked for one. */
  private void spillWindow() {
    for (int i = 0; i < SPILLS_PER_ARRIVAL; i++) {
      int eldest = regions.first(WINDOW);
      if (!canLeaveWindow(eldest) || windowWeight - entries.weight(eldest) < windowTarget()) {
        return;
      }
      admit(eldest);
    }
  }

  /** The most recent entry stays, so that a get straight after a put hits. */
  private boolean canLeaveWindow(int eldest) {
    return eldest != NONE && regions.after(eldest) != NONE;
  }

  private void admit(int slot) {
    regions.requeue(slot, MAIN, scoreWithArrival(slot));
    windowWeight -= entries.weight(slot);
  }

  /** Returns the least of the sample, and sends the others to the back with their hits scored. */
  private int sweepMain() {
    int least = leastWorthInSample();
    int slot = regions.first(MAIN);
    for (int i = 0; i < SAMPLE && slot != NONE; i++) {
      int next = regions.after(slot);
      if (slot != least) {
        regions.requeue(slot, MAIN, score(slot));
      }
      slot = next;
    }
    return least;
  }

  private int leastWorthInSample() {
    int least = NONE;
    float leastWorth = Float.POSITIVE_INFINITY;
    int slot = regions.first(MAIN);
    for (int i = 0; i < SAMPLE && slot != NONE; i++, slot = regions.after(slot)) {
      float worth = worth(slot);
      if (worth < leastWorth) {
        least = slot;
        leastWorth = worth;
      }
    }
    return least;
  }

  private float worth(int slot) {
    float credibleUses = Scores.mostUsesAfter(lru.turnoversSince(regions.lastUse(slot)));
    return Math.min(scores.uses(score(slot)), credibleUses) / Math.max(1, entries.weight(slot));
  }

  private int score(int slot) {
    return scores.plus(regions.score(slot), regions.hits(slot));
  }

  /** Adds the use that brought an entry in, which lies about a window's length back. */
  private int scoreWithArrival(int slot) {
    return scores.plus(regions.score(slot), regions.hits(slot) + Scores.faded(windowShare.get()));
  }

  private void addWeight(int slot, long weight) {
    totalWeight += weight;
    if (regions.region(slot) == WINDOW) {
      windowWeight += weight;
    }
  }

  private double windowTarget() {
    return windowShare.get() * totalWeight;
  }

  private double shareOf(int weight) {
    return weight == 0 ? 0 : (double) weight / totalWeight;
  }
}
