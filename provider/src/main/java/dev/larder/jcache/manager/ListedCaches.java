package dev.larder.jcache.manager;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.larder.config.ListedCache;
import dev.larder.config.ListedCache.Lifetimes;
import dev.larder.config.ListedCache.Listener;
import dev.larder.config.ListedCache.Named;
import dev.larder.config.ManagerSettings;
import dev.larder.config.Setting;
import java.io.Serializable;
import javax.cache.CacheException;
import javax.cache.configuration.Factory;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryListener;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/** Gives a cache that a peer's file lists the configuration that code would have given it. */
final class ListedCaches {
  private record Policy(Duration creation, @Nullable Duration update, @Nullable Duration access)
      implements ExpiryPolicy, Serializable {
    @Override
    public Duration getExpiryForCreation() {
      return creation;
    }

    @Override
    public @Nullable Duration getExpiryForUpdate() {
      return update;
    }

    @Override
    public @Nullable Duration getExpiryForAccess() {
      return access;
    }
  }

  /** Holds the class itself, since {@link FactoryBuilder}'s factories find it again by name. */
  private record Instances<T>(Class<?> type) implements Factory<T> {
    @Override
    @SuppressWarnings("unchecked") // A file cannot state type arguments.
    public T create() {
      try {
        return (T) type.getConstructor().newInstance();
      } catch (ReflectiveOperationException e) {
        throw new CacheException(
            "Cannot create a " + type.getName() + " with a public constructor without arguments",
            e);
      }
    }
  }

  private ListedCaches() {}

  static MutableConfiguration<?, ?> configurationOf(ListedCache cache, ManagerSettings settings) {
    var configuration = typed(cache, cache.keyType(), cache.valueType());
    Lifetimes lifetimes = cache.lifetimes();
    // As a policy these would beat larder.defaults, which should beat all of a peer's settings.
    if (lifetimes != null
        && !settings
            .defaults()
            .mentionsValue(Setting.EXPIRE_AFTER_WRITE, Setting.EXPIRE_AFTER_ACCESS)) {
      configuration.setExpiryPolicyFactory(FactoryBuilder.factoryOf(policyOf(lifetimes)));
    }
    return configuration;
  }

  private static <K, V> MutableConfiguration<K, V> typed(
      ListedCache cache, Class<K> keyType, Class<V> valueType) {
    var configuration =
        new MutableConfiguration<K, V>()
            .setTypes(keyType, valueType)
            .setReadThrough(cache.loader().through())
            .setCacheLoaderFactory(factoryOf(cache.loader().named(), CacheLoader.class))
            .setWriteThrough(cache.writer().through())
            .setCacheWriterFactory(factoryOf(cache.writer().named(), CacheWriter.class));
    for (Listener listener : cache.listeners()) {
      configuration.addCacheEntryListenerConfiguration(
          new MutableCacheEntryListenerConfiguration<K, V>(
              factoryOf(listener.named(), CacheEntryListener.class),
              factoryOf(listener.filter(), CacheEntryEventFilter.class),
              listener.oldValueRequired(),
              listener.synchronous()));
    }
    return configuration;
  }

  private static <T> @Nullable Factory<T> factoryOf(@Nullable Named named, Class<?> role) {
    if (named == null) {
      return null;
    } else if (!role.isAssignableFrom(named.type())) {
      throw new CacheException(
          "%s: %s is not a %s".formatted(named.where(), named.type().getName(), role.getName()));
    }
    return new Instances<>(named.type());
  }

  private static Policy policyOf(Lifetimes lifetimes) {
    java.time.Duration update = lifetimes.update();
    java.time.Duration access = lifetimes.access();
    return new Policy(
        standard(lifetimes.creation()),
        update == null ? null : standard(update),
        access == null ? null : standard(access));
  }

  private static Duration standard(java.time.Duration duration) {
    return duration.equals(Lifetimes.ETERNAL)
        ? Duration.ETERNAL
        : new Duration(MILLISECONDS, duration.toMillis());
  }
}
