package dev.larder.config;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** Everything that files and properties say about one manager and its caches. Immutable. */
public final class ManagerSettings {
  private final CacheSettings manager;
  private final CacheSettings defaults;
  private final Map<String, CacheSettings> byName = new HashMap<>();
  private final Map<NamePattern, CacheSettings> byPattern =
      new TreeMap<>(NamePattern.LEAST_SPECIFIC_FIRST);

  /** Of two assignments to one key, the later wins; both must be valid. */
  private ManagerSettings(List<Assignment> assignments) {
    CacheSettings manager = CacheSettings.EMPTY;
    CacheSettings fallback = CacheSettings.EMPTY;
    CacheSettings defaults = CacheSettings.EMPTY;
    for (Assignment assignment : assignments) {
      SettingKey key = SettingKey.of(assignment);
      switch (key.scope()) {
        case MANAGER -> manager = assign(manager, key.setting(), assignment);
        case FALLBACK -> fallback = assign(fallback, key.setting(), assignment);
        case DEFAULTS -> defaults = assign(defaults, key.setting(), assignment);
        case CACHE ->
            byName.put(key.cache(), assign(named(key.cache()), key.setting(), assignment));
      }
    }
    this.manager = manager;
    this.defaults = defaults.over(fallback);
    byName.forEach(
        (name, settings) -> {
          if (NamePattern.isPattern(name)) {
            byPattern.put(new NamePattern(name), settings);
          }
        });
  }

  /**
   * Reads and checks, from weakest to strongest: {@code larder.conf} and its siblings on the class
   * path, the file that the URI names if it names one, system properties, and the given properties.
   *
   * @throws SettingsException if a source cannot be read or holds a mistake
   */
  public static ManagerSettings load(URI uri, ClassLoader classLoader, Properties properties) {
    List<Assignment> assignments = new ArrayList<>();
    var locator = new FileLocator(classLoader);
    for (SettingsFile file : locator.filesFor(uri)) {
      assignments.addAll(new SettingsReader(locator).read(file));
    }
    assignments.addAll(PropertySources.read(System.getProperties(), "System properties"));
    assignments.addAll(PropertySources.read(properties, "The cache manager's properties"));
    return new ManagerSettings(assignments);
  }

  private static <T> CacheSettings assign(
      CacheSettings layer, Setting<T> setting, Assignment assignment) {
    try {
      return layer.with(setting, setting.parse(assignment.value()).orElse(null));
    } catch (IllegalArgumentException e) {
      throw new SettingsException(
          assignment.where(), "bad value for '" + assignment.key() + "': " + e.getMessage());
    }
  }

  /** Returns the bytes that caches without a bound of their own share. */
  public long budget() {
    return requireNonNull(manager.get(Setting.BUDGET));
  }

  public boolean createMissing() {
    return manager.isOn(Setting.CREATE_MISSING);
  }

  public boolean shrinkUnderPressure() {
    return manager.isOn(Setting.SHRINK_UNDER_PRESSURE);
  }

  public boolean managerMBean() {
    return manager.isOn(Setting.MANAGER_MBEAN);
  }

  /** Returns what {@code larder.defaults} says, over {@code larder.fallback}. */
  public CacheSettings defaults() {
    return defaults;
  }

  /** Returns what the patterns that match the name say, the more specific over the less. */
  public CacheSettings matching(String cacheName) {
    CacheSettings merged = CacheSettings.EMPTY;
    for (var entry : byPattern.entrySet()) {
      if (entry.getKey().matches(cacheName)) {
        merged = entry.getValue().over(merged);
      }
    }
    return merged;
  }

  /** Returns what is said under exactly this name. */
  public CacheSettings named(String cacheName) {
    return byName.getOrDefault(cacheName, CacheSettings.EMPTY);
  }
}
