package dev.larder.jcache.cache;

import dev.larder.config.Setting;
import dev.larder.hibernate.RegionGuard;
import dev.larder.jcache.cache.Mutation.Action;
import org.jspecify.annotations.Nullable;

/** Joins a {@link RegionGuard} to the operations of a cache that may be a Hibernate region. */
@SuppressWarnings("unchecked") // A guard gives back values of the types that it was given.
record GuardedRegion<K, V>(RegionGuard guard) {
  /**
   * Returns null without Hibernate, and for Redis, where a guard would miss other nodes' writes.
   */
  static <K, V> @Nullable GuardedRegion<K, V> of(Parts<K, V> parts) {
    if (parts.configuration().settings().get(Setting.REDIS_URI) != null) {
      return null;
    }
    RegionGuard guard = RegionGuard.of(parts.name(), parts.context().manager().getClassLoader());
    return guard == null ? null : new GuardedRegion<>(guard);
  }

  @Nullable V recall(K key) {
    return (V) guard.recall(key);
  }

  boolean put(Mutation<K, V> entry, V value) {
    V admitted = (V) guard.admit(entry.claim().key(), value, entry.exists());
    if (admitted != null) {
      return entry.put(admitted);
    }
    if (entry.exists()) {
      // What Hibernate meant to replace is older still.
      entry.decide(Action.DROP, null);
    }
    return false;
  }
}
