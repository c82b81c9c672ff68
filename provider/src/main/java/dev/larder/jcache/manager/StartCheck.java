package dev.larder.jcache.manager;

import dev.larder.config.CacheSettings;
import dev.larder.config.ManagerSettings;
import dev.larder.config.Setting;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.LocationCheck;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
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
      settings.describedNames().forEach(name -> checkLevel(name, settings.described(name)));
    }
  }

  private void requireJar(ManagerSettings settings, Setting<?> setting, String kind) {
    Optional<String> key = settings.whereGiven(setting);
    if (key.isPresent() && factory(kind).isEmpty()) {
      throw new CacheException(
          "The setting %s needs the dependency dev.larder:larder-%s".formatted(key.get(), kind));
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
    return factories.computeIfAbsent(kind, this::find);
  }

  private Optional<BackendFactory> find(String kind) {
    try {
      return List.of(StartCheck.class.getClassLoader(), application).stream()
          .flatMap(loader -> ServiceLoader.load(BackendFactory.class, loader).stream())
          .map(ServiceLoader.Provider::get)
          .filter(factory -> factory.name().equals(kind))
          .findFirst();
    } catch (ServiceConfigurationError e) {
      throw new CacheException("A second level's jar cannot be loaded: " + e.getMessage(), e);
    }
  }
}
