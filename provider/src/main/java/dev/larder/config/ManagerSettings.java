package dev.larder.config;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Everything that files and properties say about one manager and its caches. Immutable. */
public final class ManagerSettings {
  private final CacheSettings manager;
  private final CacheSettings fallback;
  private final CacheSettings defaults;
  private final Map<String, CacheSettings> byName = new HashMap<>();
  private final Map<NamePattern, CacheSettings> byPattern =
      new TreeMap<>(NamePattern.LEAST_SPECIFIC_FIRST);
  private final Set<String> describedNames = new TreeSet<>();
  private final Set<String> listedNames = new HashSet<>();
  private final Set<Setting<?>> mentioned = new HashSet<>();
  private final PeerSettings peer;
  private final boolean peerWasNamed;
  private final CacheSettings spec;
  private final @Nullable LongSupplier clock;
  private final boolean onDemand;
  private final List<String> warnings;

  /** Of two assignments to one key, the later wins; both must be valid. */
  private ManagerSettings(Sources sources, Properties properties, PeerContext context) {
    CacheSettings manager = CacheSettings.EMPTY;
    CacheSettings fallback = CacheSettings.EMPTY;
    CacheSettings defaults = CacheSettings.EMPTY;
    for (Assignment assignment : sources.assignments()) {
      SettingKey key = SettingKey.of(assignment);
      mentioned.add(key.setting());
      switch (key.scope()) {
        case MANAGER -> manager = assign(manager, key.setting(), assignment);
        case FALLBACK -> fallback = assign(fallback, key.setting(), assignment);
        case DEFAULTS -> defaults = assign(defaults, key.setting(), assignment);
        case CACHE ->
            byName.put(key.cache(), assign(named(key.cache()), key.setting(), assignment));
      }
    }
    StrayKeys.checkNames(sources.assignments());
    this.manager = manager;
    this.fallback = fallback;
    this.defaults = defaults;
    byName.forEach(
        (name, settings) -> {
          if (NamePattern.isPattern(name)) {
            byPattern.put(new NamePattern(name), settings);
          } else {
            describedNames.add(name);
          }
        });
    peer = sources.peer();
    peerWasNamed = sources.peerWasNamed();
    peer.listed().forEach(cache -> listedNames.add(cache.name()));
    spec = CaffeineSpec.read(PropertySources.caffeineSpec(properties), context);
    clock = PropertySources.clock(properties);
    onDemand = PropertySources.isOnDemand(properties);
    if (!spec.equals(CacheSettings.EMPTY) && !peer.listed().isEmpty()) {
      context
          .warnings()
          .add(
              CaffeineSpec.PROPERTY,
              "does not apply to the caches that a file lists, as at "
                  + peer.listed().get(0).where());
    }
    warnOfOverruled(context.warnings());
    warnings = context.warnings().toList();
  }

  /**
   * Reads and checks, from weakest to strongest: the settings of Ehcache or Caffeine, {@code
   * larder.conf} and its siblings on the class path, the file that the URI names if it names one,
   * system properties, and the given properties.
   *
   * @param hasDisk tells whether there is a disk level to map Ehcache's to
   * @throws SettingsException if a source cannot be read or holds a mistake
   */
  public static ManagerSettings load(
      URI uri, ClassLoader classLoader, Properties properties, BooleanSupplier hasDisk) {
    var context = new PeerContext(classLoader, hasDisk, new Warnings());
    return new ManagerSettings(new Sources(uri, properties, context), properties, context);
  }

  /** Loads the settings of a manager that has no disk level. */
  public static ManagerSettings load(URI uri, ClassLoader classLoader, Properties properties) {
    return load(uri, classLoader, properties, () -> false);
  }

  private static <T> CacheSettings assign(
      CacheSettings layer, Setting<T> setting, Assignment assignment) {
    try {
      String text = Formats.unquoted(Placeholders.fillIn(assignment.value()).strip());
      if (text.isEmpty() && !setting.takesEmptyText()) {
        return setting.defaultValue() == null ? layer.with(setting, null) : layer;
      }
      return layer.with(setting, setting.parse(text).orElse(null));
    } catch (IllegalArgumentException e) {
      throw new SettingsException(
          assignment.where(), "bad value for '" + assignment.key() + "': " + e.getMessage());
    }
  }

  /** It is easy to forget that a default of Larder's also beats what a file says of one cache. */
  private void warnOfOverruled(Warnings warnings) {
    for (ListedCache cache : peer.listed()) {
      CacheSettings theirs = peerOf(cache.name());
      CacheSettings merged = defaults.over(theirs);
      for (Setting<?> setting :
          List.of(
              Setting.MAX_ENTRIES,
              Setting.MAX_BYTES,
              Setting.EXPIRE_AFTER_WRITE,
              Setting.EXPIRE_AFTER_ACCESS)) {
        Object value = theirs.get(setting);
        if (value != null && !value.equals(merged.get(setting))) {
          warnings.add(cache.where(), "larder.defaults wins over this cache's " + setting);
        }
      }
    }
  }

  /** Returns what should be said at the start about settings that do not take effect as written. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the bytes that caches without a bound of their own share. */
  public long budget() {
    Long shared = peer.budget();
    return shared != null && !manager.mentions(Setting.BUDGET)
        ? shared
        : requireNonNull(manager.get(Setting.BUDGET));
  }

  public boolean createMissing() {
    return manager.isOn(Setting.CREATE_MISSING);
  }

  /**
   * Returns whether a cache may first be created by the call that needs it, long after the start.
   */
  public boolean createsOnDemand() {
    return onDemand || createMissing();
  }

  public boolean shrinkUnderPressure() {
    return manager.isOn(Setting.SHRINK_UNDER_PRESSURE);
  }

  public boolean managerMBean() {
    return manager.isOn(Setting.MANAGER_MBEAN);
  }

  /** Returns the clock in nanoseconds that a test gave, or null for the system's. */
  public @Nullable LongSupplier clock() {
    return clock;
  }

  /** Returns what {@code larder.defaults} says. */
  public CacheSettings defaults() {
    return defaults;
  }

  /** Returns what {@code larder.fallback} says. */
  public CacheSettings fallback() {
    return fallback;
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

  /** Returns the exact names under {@code larder.caches}. */
  public Set<String> describedNames() {
    return Collections.unmodifiableSet(describedNames);
  }

  /** Returns all that Larder's own settings say of a cache, whatever its code may add. */
  public CacheSettings described(String cacheName) {
    return named(cacheName).over(matching(cacheName).over(defaults.over(fallback)));
  }

  boolean mentionsAnywhere(Setting<?> setting) {
    return mentioned.contains(setting);
  }

  /** Returns each value that Larder's own settings give this one, by its key. */
  public <T> Map<String, T> valuesOf(Setting<T> setting) {
    Map<String, T> values = new TreeMap<>();
    Optional.ofNullable(defaults.over(fallback).get(setting))
        .ifPresent(value -> values.put(KeyHints.DEFAULTS + setting, value));
    byName.forEach(
        (name, layer) ->
            Optional.ofNullable(layer.get(setting))
                .ifPresent(value -> values.put(KeyHints.CACHES + name + "." + setting, value)));
    return values;
  }

  /** Returns what the settings of Ehcache or Caffeine say of a cache. */
  public CacheSettings peerOf(String cacheName) {
    CacheSettings fromFile = peer.of(cacheName).settings();
    return peerNames(cacheName) ? fromFile : fromFile.over(spec);
  }

  /** Returns whether the peer's file speaks of this very cache, and not just of any. */
  public boolean peerNames(String cacheName) {
    return peer.byName().containsKey(cacheName);
  }

  /** Returns whether the peer's lifetimes for a cache replace an expiry policy from code. */
  public boolean peerOverrulesCode() {
    return peer.overrulesCode();
  }

  /** Returns whether a cache has a disk level only as Ehcache's overflow, which starts empty. */
  public boolean hasTemporaryDisk(String cacheName, CacheSettings inForce) {
    Object directory = inForce.get(Setting.DISK_PATH);
    return peer.of(cacheName).diskIsTemporary()
        && !described(cacheName).mentions(Setting.DISK_PATH)
        && directory != null
        && directory.equals(peerOf(cacheName).get(Setting.DISK_PATH));
  }

  /** Returns the caches that exist from the start. */
  public List<ListedCache> listed() {
    return peer.listed();
  }

  boolean isListed(String cacheName) {
    return listedNames.contains(cacheName);
  }

  /** Returns whether the application named the peer's file, and Larder did not just find it. */
  public boolean peerWasNamed() {
    return peerWasNamed;
  }
}
