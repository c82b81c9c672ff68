package dev.larder.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.io.TempDir;

/** Loads settings from files in a temporary directory. */
abstract class SettingsFixture {
  static final URI NO_FILE = URI.create("larder:test");
  static final ClassLoader NO_RESOURCES = ClassLoader.getPlatformClassLoader();

  @TempDir Path directory;

  Path write(String name, String text) {
    try {
      Files.createDirectories(directory.resolve(name).getParent());
      return Files.writeString(directory.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  ManagerSettings load(String name, String text) {
    return load(write(name, text).toUri());
  }

  static ManagerSettings load(URI uri) {
    return ManagerSettings.load(uri, NO_RESOURCES, new Properties());
  }

  static ManagerSettings load(Properties properties) {
    return ManagerSettings.load(NO_FILE, NO_RESOURCES, properties);
  }

  static Properties properties(Object... keysAndValues) {
    var properties = new Properties();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      properties.put(keysAndValues[i], keysAndValues[i + 1]);
    }
    return properties;
  }
}
