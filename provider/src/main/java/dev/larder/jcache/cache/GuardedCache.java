package dev.larder.jcache.cache;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.SecondLevelFailure;
import dev.larder.core.engine.Entries;
import dev.larder.core.engine.Intent;
import dev.larder.core.engine.Mutation;
import dev.larder.hibernate.Hibernate;
import dev.larder.hibernate.Region;
import dev.larder.hibernate.RegionGuard;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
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
      Hibernate hibernate) {
    super(name, configuration, context, onClose);
    guard = RegionGuard.of(hibernate, new Unguarded(sharingOf(configuration.settings())));
  }

  private static Region.Sharing sharingOf(CacheSettings settings) {
    if (settings.get(Setting.REDIS_URI) == null) {
      return Region.Sharing.NONE;
    }
    return settings.get(Setting.SECOND_LEVEL_FAILURE) == SecondLevelFailure.BYPASS
        ? Region.Sharing.BYPASSING
        : Region.Sharing.FAILING;
  }

  @Override
  public @Nullable V get(K key) {
    check(key);
    return (V) guard.get(key);
  }

  @Override
  public boolean containsKey(K key) {
    check(key);
    return guard.contains(key);
  }

  @Override
  public void put(K key, V value) {
    check(key, value);
    guard.put(key, value);
  }

  @Override
  public void clear() {
    guard.clear();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return type == RegionGuard.class ? type.cast(guard) : super.unwrap(type);
  }

  private final class Unguarded implements Region {
    private final Sharing sharing;
    private final Entries<K, V> entries = GuardedCache.super.unwrap(Entries.class);

    Unguarded(Sharing sharing) {
      this.sharing = sharing;
    }

    @Override
    public String name() {
      return getName();
    }

    @Override
    public Sharing sharing() {
      return sharing;
    }

    @Override
    public @Nullable Object get(Object key) {
      return GuardedCache.super.get((K) key);
    }

    @Override
    public @Nullable Object read(Object key) {
      return entries.update(
          (K) key,
          Intent.WRITE,
          entry -> {
            entry.access();
            return entry.get();
          });
    }

    @Override
    public boolean contains(Object key) {
      return GuardedCache.super.containsKey((K) key);
    }

    @Override
    public void put(Object key, Object value) {
      GuardedCache.super.put((K) key, (V) value);
    }

    @Override
    public void clear() {
      GuardedCache.super.clear();
    }

    @Override
    public void write(Object key, BiFunction<Object, Boolean, @Nullable Object> choice) {
      GuardedCache.this.write(
          (K) key,
          Intent.WRITE,
          entry -> store(entry, choice.apply(entry.storedKey(), entry.exists())));
    }

    @Override
    public @Nullable Object update(Object key, UnaryOperator<@Nullable Object> decision) {
      return entries.update(
          (K) key,
          Intent.WRITE,
          entry -> {
            Object current = entry.current();
            Object decided = decision.apply(current);
            return decided == current ? current : store(entry, decided);
          });
    }

    private @Nullable Object store(Mutation<K, V> entry, @Nullable Object value) {
      if (value != null) {
        entry.put((V) value);
      } else if (entry.exists()) {
        entry.drop();
      }
      return value;
    }
  }
}
