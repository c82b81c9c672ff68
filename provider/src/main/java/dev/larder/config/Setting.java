package dev.larder.config;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.SecondLevelFailure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The table of settings. A constant declared here is at once known to every source. */
public final class Setting<T> {
  private static final List<Setting<?>> PER_CACHE = new ArrayList<>();
  private static final List<Setting<?>> PER_MANAGER = new ArrayList<>();

  public static final Setting<Long> MAX_ENTRIES =
      cache("max-entries", Formats.COUNT, null, "The most entries kept on the heap");
  public static final Setting<Long> MAX_BYTES =
      cache("max-bytes", Formats.HEAP_BYTES, null, "The most bytes kept on the heap");
  public static final Setting<EvictionPolicy> POLICY =
      cache(
          "policy",
          Formats.oneOf(EvictionPolicy.class),
          EvictionPolicy.LRU,
          "How a full cache chooses what to drop");
  public static final Setting<Duration> EXPIRE_AFTER_WRITE =
      cache("expire-after-write", Formats.LIFETIME, null, "Lifetime after the last write");
  public static final Setting<Duration> EXPIRE_AFTER_ACCESS =
      cache("expire-after-access", Formats.LIFETIME, null, "Lifetime after the last read or write");
  public static final Setting<Duration> REFRESH_AFTER =
      cache("refresh-after", Formats.INTERVAL, null, "Age at which a read starts a reload");
  public static final Setting<Duration> STALE_IF_ERROR =
      cache(
          "stale-if-error",
          Formats.INTERVAL,
          null,
          "How long an expired value covers for a failed load");
  public static final Setting<Duration> LOAD_TIMEOUT =
      cache("load-timeout", Formats.INTERVAL, null, "Age at which a load is given up");
  public static final Setting<Double> EXPIRY_JITTER =
      cache(
          "expiry-jitter",
          Formats.PERCENTAGE,
          null,
          "The most by which a lifetime is cut at random");
  public static final Setting<Boolean> STORE_BY_VALUE =
      cache("store-by-value", Formats.SWITCH, true, "Whether keys and values are copied");
  public static final Setting<Boolean> STATISTICS =
      cache("statistics", Formats.SWITCH, false, "Whether hits, misses and times are counted");
  public static final Setting<Boolean> MANAGEMENT =
      cache("management", Formats.SWITCH, false, "Whether the cache can be controlled over JMX");
  public static final Setting<Boolean> HIT_RATIO_CURVE =
      cache(
          "hit-ratio-curve", Formats.SWITCH, false, "Whether other sizes' hit ratios are sampled");
  public static final Setting<Path> DISK_PATH =
      cache("disk.path", Formats.PATH, null, "The directory of the disk level");
  public static final Setting<Long> DISK_MAX_BYTES =
      cache("disk.max-bytes", Formats.BYTES, null, "The most bytes kept on disk");
  public static final Setting<String> REDIS_URI =
      cache("redis.uri", Formats.SECRET_URI, null, "The Redis server that holds the data");
  public static final Setting<Duration> REDIS_TIMEOUT =
      cache("redis.timeout", Formats.INTERVAL, null, "The longest wait for Redis");
  public static final Setting<Duration> REDIS_NEAR_LIFETIME =
      cache("redis.near-lifetime", Formats.INTERVAL, null, "The longest life of a local copy");
  public static final Setting<String> REDIS_KEY_PREFIX =
      cache("redis.key-prefix", Formats.TEXT, null, "What every Redis key starts with");
  public static final Setting<SecondLevelFailure> SECOND_LEVEL_FAILURE =
      cache(
          "second-level-failure",
          Formats.oneOf(SecondLevelFailure.class),
          SecondLevelFailure.FAIL,
          "What happens while the disk or Redis is away");
  public static final Setting<String> KEY_CODEC =
      cache("key-codec", Formats.CLASS_NAME, null, "The class that turns keys into stored bytes");
  public static final Setting<String> VALUE_CODEC =
      cache(
          "value-codec", Formats.CLASS_NAME, null, "The class that turns values into stored bytes");
  public static final Setting<List<String>> ALLOWED_CLASSES =
      cache("allowed-classes", Formats.LIST, null, "The classes that stored bytes may hold");

  static final Setting<Long> BUDGET =
      manager("budget", Formats.HEAP_BYTES, Formats.maxHeap() / 8, "Bytes that caches share");
  static final Setting<Boolean> CREATE_MISSING =
      manager("create-missing", Formats.SWITCH, false, "Whether getCache creates unknown caches");
  static final Setting<Boolean> SHRINK_UNDER_PRESSURE =
      manager("shrink-under-pressure", Formats.SWITCH, true, "Whether a full heap cuts the budget");
  static final Setting<Boolean> MANAGER_MBEAN =
      manager("manager-mbean", Formats.SWITCH, true, "Whether the manager's MBean is registered");

  private final String name;
  private final Format<T> format;
  private final @Nullable T defaultValue;
  private final String description;

  private Setting(String name, Format<T> format, @Nullable T defaultValue, String description) {
    this.name = name;
    this.format = format;
    this.defaultValue = defaultValue;
    this.description = description;
  }

  private static <T> Setting<T> cache(
      String name, Format<T> format, @Nullable T defaultValue, String description) {
    var setting = new Setting<>(name, format, defaultValue, description);
    PER_CACHE.add(setting);
    return setting;
  }

  private static <T> Setting<T> manager(
      String name, Format<T> format, T defaultValue, String description) {
    var setting = new Setting<>(name, format, defaultValue, description);
    PER_MANAGER.add(setting);
    return setting;
  }

  /** Returns the settings under {@code larder.defaults} and {@code larder.caches.<name>}. */
  public static List<Setting<?>> perCache() {
    return List.copyOf(PER_CACHE);
  }

  /** Returns the settings directly under {@code larder}. */
  public static List<Setting<?>> perManager() {
    return List.copyOf(PER_MANAGER);
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  @Nullable T defaultValue() {
    return defaultValue;
  }

  /** Returns whether no text is a value of its own here, and not the lack of one. */
  boolean takesEmptyText() {
    return this == REDIS_KEY_PREFIX || this == ALLOWED_CLASSES;
  }

  /**
   * Returns the value that the text stands for, or nothing if it turns the setting off.
   *
   * @throws IllegalArgumentException if it is no value of this setting; the message says why
   */
  public Optional<T> parse(String text) {
    String value = text.strip();
    return defaultValue == null && Formats.meansOff(value)
        ? Optional.empty()
        : Optional.of(format.parser().apply(value));
  }

  /** Returns the value as a settings file would give it, less any secret. */
  public String show(T value) {
    return format.printer().apply(value);
  }

  @Override
  public String toString() {
    return name;
  }
}
