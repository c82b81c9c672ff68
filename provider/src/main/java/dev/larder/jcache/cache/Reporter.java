package dev.larder.jcache.cache;

import dev.larder.core.curve.HitRatioCurve;
import dev.larder.core.engine.Observer;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.RemovalCause;
import dev.larder.jcache.event.Events;
import dev.larder.jcache.management.Statistics;
import org.jspecify.annotations.Nullable;

/** Turns what happens in the core into JCache's statistics and events, and the hit-ratio curve. */
final class Reporter<K, V> implements Observer<K> {
  private final Statistics statistics;
  private final Events<K, V> events;
  private volatile @Nullable HitRatioCurve curve;

  Reporter(Statistics statistics, Events<K, V> events) {
    this.statistics = statistics;
    this.events = events;
  }

  Statistics statistics() {
    return statistics;
  }

  Events<K, V> events() {
    return events;
  }

  @Nullable HitRatioCurve curve() {
    return curve;
  }

  /** Switching the curve off forgets it. */
  void setCurveEnabled(boolean enabled) {
    if (enabled != (curve != null)) {
      curve = enabled ? new HitRatioCurve() : null;
    }
  }

  @Override
  public void read(int keyHashCode, boolean hit) {
    statistics.recordGet(hit);
    HitRatioCurve curve = this.curve;
    if (curve != null) {
      curve.read(keyHashCode);
    }
  }

  @Override
  public void secondLevelHit() {
    statistics.recordSecondLevelHit();
  }

  @Override
  public void visited() {
    statistics.recordGet(true);
  }

  @Override
  public void stored(K key, int keyHashCode, Object value, @Nullable Object replaced, boolean put) {
    if (put) {
      statistics.recordPut();
    }
    HitRatioCurve curve = this.curve;
    if (curve != null) {
      curve.write(keyHashCode);
    }
    if (replaced == null) {
      events.created(key, value);
    } else {
      events.updated(key, value, replaced);
    }
  }

  @Override
  public void removed(int keyHashCode) {
    HitRatioCurve curve = this.curve;
    if (curve != null) {
      curve.remove(keyHashCode);
    }
  }

  /** The one source of removal, expiry and eviction events, and of their statistics. */
  @Override
  public void entryRemoved(RemovalCause cause, K key, Object content, @Nullable Object next) {
    if (cause == RemovalCause.REMOVED) {
      statistics.recordRemoval();
      events.removed(key, Expiring.valueOf(content));
    } else if (cause == RemovalCause.EXPIRED) {
      events.expired(key, Expiring.valueOf(content));
    } else if (cause.isEviction()) {
      statistics.recordEviction();
      events.evicted(key, Expiring.valueOf(content));
    }
  }

  @Override
  public void evictedUnseen() {
    statistics.recordEviction();
  }

  @Override
  public boolean hasListeners() {
    return events.hasListeners();
  }

  @Override
  public void released() {
    events.awaitRoom();
  }
}
