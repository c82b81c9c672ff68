package dev.larder.jcache.management;

import dev.larder.core.store.Counter;
import dev.larder.core.time.Time;
import javax.cache.management.CacheStatisticsMXBean;

/**
 * A cache's counts, which are exact, and mean times, which are sampled. JCache's figures move only
 * while statistics are on.
 */
public final class Statistics implements CacheStatisticsMXBean {
  private final Counter hits = new Counter();
  private final Counter secondLevelHits = new Counter();
  private final Counter misses = new Counter();
  private final Counter puts = new Counter();
  private final Counter removals = new Counter();
  private final Counter evictions = new Counter();
  private final Stopwatch getTime;
  private final Stopwatch putTime;
  private final Stopwatch removeTime;

  private volatile boolean enabled;

  public Statistics(Time time) {
    getTime = new Stopwatch(time);
    putTime = new Stopwatch(time);
    removeTime = new Stopwatch(time);
  }

  public boolean isEnabled() {
    return enabled;
  }

  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
    armStopwatches();
  }

  public boolean timesNextGet() {
    return getTime.isArmed();
  }

  /** Returns the token for {@link #endGet}. */
  public long startGet() {
    return getTime.start();
  }

  public long startPut() {
    return putTime.start();
  }

  public long startRemove() {
    return removeTime.start();
  }

  public void endGet(long token, int count) {
    getTime.stop(token, count);
  }

  public void endPut(long token, int count) {
    putTime.stop(token, count);
  }

  public void endRemove(long token, int count) {
    removeTime.stop(token, count);
  }

  public void recordGet(boolean hit) {
    count(hit ? hits : misses, getTime);
  }

  /** Records that a hit, which is also recorded as a get, had to go past the heap. */
  public void recordSecondLevelHit() {
    count(secondLevelHits);
  }

  public void recordPut() {
    count(puts, putTime);
  }

  public void recordRemoval() {
    count(removals, removeTime);
  }

  public void recordEviction() {
    count(evictions);
  }

  private void count(Counter counter) {
    if (enabled) {
      counter.increment();
    }
  }

  private void count(Counter counter, Stopwatch stopwatch) {
    if (enabled && counter.increment()) {
      stopwatch.setArmed(true);
    }
  }

  private void armStopwatches() {
    getTime.setArmed(enabled);
    putTime.setArmed(enabled);
    removeTime.setArmed(enabled);
  }

  public long heapHits() {
    return Math.max(0, hits.sum() - secondLevelHits.sum());
  }

  public long secondLevelHits() {
    return secondLevelHits.sum();
  }

  @Override
  public void clear() {
    hits.reset();
    secondLevelHits.reset();
    misses.reset();
    puts.reset();
    removals.reset();
    evictions.reset();
    getTime.reset();
    putTime.reset();
    removeTime.reset();
    armStopwatches();
  }

  @Override
  public long getCacheHits() {
    return hits.sum();
  }

  @Override
  public float getCacheHitPercentage() {
    return percentage(hits.sum(), misses.sum());
  }

  @Override
  public long getCacheMisses() {
    return misses.sum();
  }

  @Override
  public float getCacheMissPercentage() {
    return percentage(misses.sum(), hits.sum());
  }

  @Override
  public long getCacheGets() {
    return hits.sum() + misses.sum();
  }

  @Override
  public long getCachePuts() {
    return puts.sum();
  }

  @Override
  public long getCacheRemovals() {
    return removals.sum();
  }

  @Override
  public long getCacheEvictions() {
    return evictions.sum();
  }

  @Override
  public float getAverageGetTime() {
    return getTime.meanMicros();
  }

  @Override
  public float getAveragePutTime() {
    return putTime.meanMicros();
  }

  @Override
  public float getAverageRemoveTime() {
    return removeTime.meanMicros();
  }

  private static float percentage(long part, long rest) {
    return part == 0 ? 0 : (float) (100.0 * part / (part + rest));
  }
}
