package dev.larder.jcache.manager;

import dev.larder.config.CacheSettings;
import dev.larder.config.ManagerSettings;
import dev.larder.config.Setting;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.LocationCheck;
import dev.larder.tier.Backends;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import javax.cache.CacheException;

/** Makes a second level that cannot work stop the manager's start, and not some later call. */
final class StartCheck {
  private final ClassLoader application;
  private final Map<String, Optional<BackendFactory>> factories = new HashMap<>();

  StartCheck(ClassLoader application) {
    this.application = application;
  }

  boolean hasDisk() {
    return factory("disk").isPresent();
  }

  void run(ManagerSettings settings) {
    requireJar(settings, Setting.DISK_PATH, "disk");
    requireJar(settings, Setting.REDIS_URI, "redis");
    // Otherwise the application creates its caches, and may leave some to another manager.
    if (settings.createsOnDemand()) {
      settings.valuesOf(Setting.KEY_CODEC).forEach(this::requireClass);
      settings.valuesOf(Setting.VALUE_CODEC).forEach(this::requireClass);
      settings.describedNames().forEach(name -> checkLevel(name, settings.described(name)));
    }
  }

  private void requireJar(ManagerSettings settings, Setting<?> setting, String kind) {
    for (String key : settings.valuesOf(setting).keySet()) {
      if (factory(kind).isEmpty()) {
        throw new CacheException(
            "The setting %s needs the dependency dev.larder:larder-%s".formatted(key, kind));
      }
    }
  }

  private void requireClass(String key, String name) {
    try {
      Class.forName(name, false, application);
    } catch (ClassNotFoundException | LinkageError e) {
      throw new CacheException(
          "The setting %s names the class %s, which cannot be loaded".formatted(key, name), e);
    }
  }

  private void checkLevel(String name, CacheSettings settings) {
    Path directory = settings.get(Setting.DISK_PATH);
    if (directory != null && settings.get(Setting.REDIS_URI) != null) {
      throw new CacheException(
          "Cache '%s' has both disk.path and redis.uri, but can have only one second level"
              .formatted(name));
    } else if (directory != null && factory("disk").orElse(null) instanceof LocationCheck disk) {
      disk.check(name, directory.toString());
    }
  }

  private Optional<BackendFactory> factory(String kind) {
    return factories.computeIfAbsent(
        kind, first -> Optional.ofNullable(Backends.find(kind, application)));
  }
}
