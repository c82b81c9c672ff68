package dev.larder.jcache.cache;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.engine.Intent;
import dev.larder.core.engine.Mutation;
import dev.larder.hibernate.RegionGuard;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A cache that may be a Hibernate region, with a {@link RegionGuard} around it. */
@SuppressWarnings("unchecked") // A guard gives back values of the types that it was given.
final class GuardedCache<K, V> extends JCache<K, V> {
  private final RegionGuard guard;

  GuardedCache(
      String name,
      ResolvedConfiguration<K, V> configuration,
      ManagerContext context,
      Consumer<JCache<K, V>> onClose,
      RegionGuard guard) {
    super(name, configuration, context, onClose);
    this.guard = guard;
  }

  /**
   * Returns null without Hibernate, and for Redis, where a guard would miss other nodes' writes.
   */
  static @Nullable RegionGuard guardFor(String name, CacheSettings settings, ClassLoader loader) {
    return settings.get(Setting.REDIS_URI) != null ? null : RegionGuard.of(name, loader);
  }

  @Override
  public @Nullable V get(K key) {
    V value = super.get(key);
    return value != null ? value : (V) guard.recall(key);
  }

  @Override
  public void put(K key, V value) {
    check(key, value);
    if (guard.watches(value)) {
      write(key, Intent.WRITE, entry -> admit(entry, value));
    } else {
      super.put(key, value);
    }
  }

  @Override
  public void clear() {
    guard.clearing();
    super.clear();
  }

  private boolean admit(Mutation<K, V> entry, V value) {
    V admitted = (V) guard.admit(entry.storedKey(), value, entry.exists());
    if (admitted != null) {
      return entry.put(admitted);
    }
    if (entry.exists()) {
      // What Hibernate meant to replace is older still.
      entry.drop();
    }
    return false;
  }
}
