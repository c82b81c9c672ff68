package dev.larder.tier;

import static java.util.Objects.requireNonNullElse;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.engine.Blueprint;
import dev.larder.core.engine.Observer;
import dev.larder.core.engine.Storage;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.BackendSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Finds the back ends that one manager's caches ask for. */
public final class Backends {
  private static final long DEFAULT_DISK_BYTES = 1L << 30;
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(2);
  private static final String DEFAULT_KEY_PREFIX = "larder:";

  /** Far enough off to mean never, and near enough for arithmetic in nanoseconds. */
  private static final Duration LONGEST_TIMEOUT = Duration.ofDays(365);

  private final Map<String, BackendFactory> factories = new ConcurrentHashMap<>();

  /** Returns what opens a cache's two levels, or null if its settings ask for no second one. */
  public <K, V> @Nullable BiFunction<Blueprint<K, V>, Observer<K>, Storage<K, V>> opener(
      LevelSpec<V> cache) {
    CacheSettings settings = cache.settings();
    Path directory = settings.get(Setting.DISK_PATH);
    String uri = settings.get(Setting.REDIS_URI);
    if (directory != null && uri != null) {
      throw new CacheException(
          "Cache '%s' has both disk.path and redis.uri, but can have only one second level. Set one"
                  .formatted(cache.cacheName())
              + " of them to 'off' for this cache.");
    } else if (directory != null) {
      return opener(cache, "disk", Setting.DISK_PATH, directory.toString());
    }
    return uri == null ? null : opener(cache, "redis", Setting.REDIS_URI, uri);
  }

  private <K, V> BiFunction<Blueprint<K, V>, Observer<K>, Storage<K, V>> opener(
      LevelSpec<V> cache, String kind, Setting<?> cause, String location) {
    ClassLoader loader = cache.classLoader();
    BackendFactory factory = factories.computeIfAbsent(kind, name -> find(name, loader));
    if (factory == null) {
      throw new CacheException(
          "Cache '%s' has the setting %s, which needs the dependency dev.larder:larder-%s"
              .formatted(cache.cacheName(), cause.name(), kind));
    }
    CacheSettings settings = cache.settings();
    Duration timeout = requireNonNullElse(settings.get(Setting.REDIS_TIMEOUT), DEFAULT_TIMEOUT);
    BackendSpec spec =
        new BackendSpec(
            cache.cacheName(),
            location,
            requireNonNullElse(settings.get(Setting.DISK_MAX_BYTES), DEFAULT_DISK_BYTES),
            timeout.compareTo(LONGEST_TIMEOUT) < 0 ? timeout : LONGEST_TIMEOUT,
            requireNonNullElse(settings.get(Setting.REDIS_KEY_PREFIX), DEFAULT_KEY_PREFIX));
    return (blueprint, observer) -> TieredStorage.open(cache, blueprint, observer, factory, spec);
  }

  /** Looks beside Larder first, and then in the application, which may have a loader of its own. */
  public static @Nullable BackendFactory find(String kind, ClassLoader application) {
    for (ClassLoader loader : new ClassLoader[] {Backends.class.getClassLoader(), application}) {
      try {
        for (BackendFactory factory : ServiceLoader.load(BackendFactory.class, loader)) {
          if (factory.name().equals(kind)) {
            return factory;
          }
        }
      } catch (ServiceConfigurationError e) {
        throw new CacheException("A second level's jar cannot be loaded: " + e.getMessage(), e);
      }
    }
    return null;
  }
}
