package dev.larder.jcache.cache;

import dev.larder.core.curve.HitRatioCurve;
import dev.larder.jcache.management.Statistics;
import org.jspecify.annotations.Nullable;

/** Tells the statistics and the hit-ratio curve, while they are on, what a cache is asked to do. */
public final class Traffic {
  private final Statistics statistics;
  private volatile @Nullable HitRatioCurve curve;

  Traffic(Statistics statistics) {
    this.statistics = statistics;
  }

  public @Nullable HitRatioCurve curve() {
    return curve;
  }

  /** Switching the curve off forgets it. */
  public void setCurveEnabled(boolean enabled) {
    if (enabled != (curve != null)) {
      curve = enabled ? new HitRatioCurve() : null;
    }
  }

  void get(int keyHashCode, boolean hit) {
    statistics.recordGet(hit);
    read(keyHashCode);
  }

  /** Like {@link #get}, for a caller that does its own counting. */
  void read(int keyHashCode) {
    HitRatioCurve curve = this.curve;
    if (curve != null) {
      curve.read(keyHashCode);
    }
  }

  void put(int keyHashCode) {
    statistics.recordPut();
    load(keyHashCode);
  }

  void load(int keyHashCode) {
    HitRatioCurve curve = this.curve;
    if (curve != null) {
      curve.write(keyHashCode);
    }
  }

  void remove(int keyHashCode) {
    HitRatioCurve curve = this.curve;
    if (curve != null) {
      curve.remove(keyHashCode);
    }
  }
}
