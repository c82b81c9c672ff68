package dev.larder.jcache.manager;

import dev.larder.config.ManagerSettings;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Logs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** An application whose class path starts with a temporary directory. */
abstract class ApplicationFixture {
  @TempDir Path directory;

  final Logs logs = new Logs();
  final Properties properties = new Properties();
  final LarderCachingProvider provider = new LarderCachingProvider();

  @AfterEach
  void close() {
    provider.close();
    logs.close();
  }

  Path write(String name, String text) {
    try {
      Files.createDirectories(directory.resolve(name).getParent());
      return Files.writeString(directory.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a manager on this file. */
  CacheManager start(String name, String text) {
    return start(write(name, text).toUri());
  }

  /** Starts a manager that names no file. */
  CacheManager start() {
    return start(null);
  }

  CacheManager start(URI uri) {
    try {
      var loader =
          new URLClassLoader(new URL[] {directory.toUri().toURL()}, getClass().getClassLoader());
      return provider.getCacheManager(uri, loader, properties);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a file as a manager would that has the disk level's jar. */
  ManagerSettings loadWithDisk(String name, String text) {
    return ManagerSettings.load(
        write(name, text).toUri(), getClass().getClassLoader(), properties, () -> true);
  }

  static Cache<Object, Object> create(CacheManager manager, String name) {
    return manager.createCache(name, new MutableConfiguration<>());
  }

  @SuppressWarnings("unchecked")
  static LarderConfiguration<Object, Object> inForce(Cache<Object, Object> cache) {
    return cache.getConfiguration(LarderConfiguration.class);
  }

  static LarderConfiguration<Object, Object> inForce(CacheManager manager, String name) {
    return inForce(manager.getCache(name));
  }
}
