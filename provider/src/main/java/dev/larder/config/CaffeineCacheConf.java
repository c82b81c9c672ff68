package dev.larder.config;

import static dev.larder.config.ListedCache.Lifetimes.ETERNAL;
import static dev.larder.config.Setting.EXPIRE_AFTER_ACCESS;
import static dev.larder.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.larder.config.Setting.REFRESH_AFTER;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.larder.config.ListedCache.Lifetimes;
import dev.larder.config.ListedCache.Listener;
import dev.larder.config.ListedCache.Named;
import dev.larder.config.ListedCache.Source;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the settings of one cache under {@code caffeine.jcache}, as Caffeine does. */
final class CaffeineCacheConf {
  private static final String LAZY = "policy.lazy-expiration.";
  private static final String REFRESH = "policy.refresh.after-write";
  private static final List<String> KEYS =
      Spelling.words(
          """
          key-type value-type store-by-value.enabled store-by-value.strategy executor scheduler
          listeners read-through.enabled read-through.loader write-through.enabled
          write-through.writer monitoring.statistics monitoring.native-statistics
          monitoring.management policy.lazy-expiration.creation policy.lazy-expiration.update
          policy.lazy-expiration.access policy.eager-expiration.after-write
          policy.eager-expiration.after-access policy.eager-expiration.variable
          policy.refresh.after-write policy.maximum.size policy.maximum.weight
          policy.maximum.weigher""");

  private final Map<String, ConfigValue> values = new HashMap<>();
  private final Config root;
  private final PeerContext context;

  CaffeineCacheConf(ConfigObject cache, Config root, PeerContext context) {
    this.root = root;
    this.context = context;
    cache.forEach(this::collect);
  }

  static boolean startsAKey(String path) {
    String start = Formats.lowerCase(path);
    return KEYS.stream().anyMatch(key -> key.equals(start) || key.startsWith(start + "."));
  }

  static void warnOfUnknown(String key, ConfigValue value, PeerContext context) {
    if (value.valueType() != ConfigValueType.NULL) {
      String meant =
          KEYS.stream()
              .filter(known -> known.endsWith("." + key) || known.startsWith(key + "."))
              .findFirst()
              .orElse(key);
      context
          .warnings()
          .add(
              SettingsReader.where(value.origin()),
              "'%s' has no effect, since Caffeine has no such setting%s"
                  .formatted(key, Spelling.hint(meant, KEYS)));
    }
  }

  private void collect(String key, ConfigValue value) {
    if (KEYS.contains(Formats.lowerCase(key))) {
      values.put(Formats.lowerCase(key), value);
    } else if (value instanceof ConfigObject object) {
      object.forEach((inner, child) -> collect(key + "." + inner, child));
    } else {
      warnOfUnknown(key, value, context);
    }
  }

  /** Returns what has no place in JCache's configuration, which alone reaches caches from code. */
  CacheSettings nativeSettings() {
    String variable = "policy.eager-expiration.variable";
    if (isSet(variable)) {
      throw PeerContext.unsupported(
          where(variable),
          variable + ", which is on Caffeine's own interface,",
          "use after-write or after-access, or a JCache ExpiryPolicy in code");
    }
    Stream.of("executor", "scheduler")
        .filter(this::isSet)
        .forEach(key -> context.ignore(where(key), key));
    if (isSet("policy.maximum.weight")) {
      CaffeineSpec.warnOfWeight(context, where("policy.maximum.weight"), "policy.maximum.weight");
    }
    CacheSettings settings = CaffeineSpec.BASE;
    settings = with(settings, EXPIRE_AFTER_WRITE, duration("policy.eager-expiration.after-write"));
    settings =
        with(settings, EXPIRE_AFTER_ACCESS, duration("policy.eager-expiration.after-access"));
    settings = with(settings, REFRESH_AFTER, duration(REFRESH).filter(age -> !age.isZero()));
    Optional<Long> size = parse("policy.maximum.size", CaffeineSpec::size);
    return size.equals(Optional.of(0L))
        ? CaffeineSpec.keepingNothing(settings)
        : with(settings, Setting.MAX_ENTRIES, size);
  }

  CacheSettings listedSettings() {
    CacheSettings settings = withLazyLifetimes(nativeSettings());
    if (settings.get(REFRESH_AFTER) != null && !isOn("read-through.enabled")) {
      context
          .warnings()
          .add(
              where(REFRESH),
              REFRESH
                  + " has no effect without read-through, as in Caffeine; set Larder's refresh-after");
      settings = settings.without(REFRESH_AFTER);
    }
    boolean byValue = isOn("store-by-value.enabled");
    get("store-by-value.strategy", Config::getString)
        .filter(copier -> byValue && !copier.endsWith(".JavaSerializationCopier"))
        .ifPresent(
            copier ->
                context.replaceCopier(
                    where("store-by-value.strategy"), copier, type("value-type")));
    settings = with(settings, Setting.STATISTICS, flag("monitoring.statistics"));
    if (isOn("monitoring.native-statistics")) {
      settings = settings.with(Setting.STATISTICS, true);
    }
    return with(settings, Setting.MANAGEMENT, flag("monitoring.management"))
        .with(Setting.STORE_BY_VALUE, byValue);
  }

  ListedCache listed(String name, String where) {
    Lifetimes lazy = lazy();
    return new ListedCache(
        name,
        where,
        type("key-type"),
        type("value-type"),
        source("read-through.loader", "read-through.enabled"),
        source("write-through.writer", "write-through.enabled"),
        get("listeners", Config::getStringList).orElse(List.of()).stream()
            .distinct()
            .map(this::listener)
            .toList(),
        isPlain(lazy) || hasLifetime(nativeSettings()) ? null : lazy);
  }

  /**
   * Caffeine applies its lazy and its eager lifetimes both, where a cache of Larder's has either a
   * policy or settings. If the policy cannot be put as a setting, its shortest time is.
   */
  private CacheSettings withLazyLifetimes(CacheSettings eager) {
    Lifetimes lazy = lazy();
    if (!isPlain(lazy) && !hasLifetime(eager)) {
      return eager;
    }
    Duration shortest = shortest(lazy.creation(), lazy.update(), lazy.access());
    if (shortest.equals(ETERNAL)) {
      return eager;
    } else if (!isPlain(lazy)) {
      String key =
          Stream.of("creation", "update", "access")
              .map(LAZY::concat)
              .filter(this::isSet)
              .findFirst()
              .orElseThrow();
      context
          .warnings()
          .add(
              where(key),
              "beside eager-expiration, the shortest time of lazy-expiration counts from each write, so entries may expire sooner than in Caffeine");
    }
    Setting<Duration> lifetime =
        isPlain(lazy) && lazy.access() != null ? EXPIRE_AFTER_ACCESS : EXPIRE_AFTER_WRITE;
    return eager.with(lifetime, shortest(shortest, eager.get(lifetime)));
  }

  /**
   * Whether the policy is the same as {@code expire-after-write} or {@code expire-after-access}.
   */
  private static boolean isPlain(Lifetimes lazy) {
    return lazy.creation().equals(lazy.update())
        && (lazy.access() == null || lazy.access().equals(lazy.creation()));
  }

  private static boolean hasLifetime(CacheSettings settings) {
    return settings.mentions(EXPIRE_AFTER_WRITE) || settings.mentions(EXPIRE_AFTER_ACCESS);
  }

  private static Duration shortest(@Nullable Duration... durations) {
    return Stream.of(durations)
        .filter(Objects::nonNull)
        .min(Comparator.naturalOrder())
        .orElse(ETERNAL);
  }

  private Lifetimes lazy() {
    return new Lifetimes(
        Objects.requireNonNullElse(lazy(LAZY + "creation"), ETERNAL),
        lazy(LAZY + "update"),
        lazy(LAZY + "access"));
  }

  /** An absent time is eternal, and null leaves the entry's end as it is. */
  private @Nullable Duration lazy(String key) {
    if (!values.containsKey(key)
        || get(key, Config::getString).filter("eternal"::equalsIgnoreCase).isPresent()) {
      return ETERNAL;
    }
    return duration(key).orElse(null);
  }

  private Source source(String classKey, String switchKey) {
    Optional<Named> named = named(classKey);
    if (named.isEmpty() && isOn(switchKey)) {
      context.warnings().add(where(switchKey), switchKey + " has no effect without " + classKey);
    }
    return new Source(named.orElse(null), named.isPresent() && isOn(switchKey));
  }

  private Listener listener(String path) {
    if (!root.hasPath(path)) {
      throw bad("listeners", "there is no listener at '" + path + "'");
    }
    Config listener = root.getConfig(path);
    return new Listener(
        named(listener.getValue("class")),
        listener.hasPath("filter") ? named(listener.getValue("filter")) : null,
        listener.hasPath("old-value-required") && listener.getBoolean("old-value-required"),
        listener.hasPath("synchronous") && listener.getBoolean("synchronous"));
  }

  private Class<?> type(String key) {
    return named(key).<Class<?>>map(Named::type).orElse(Object.class);
  }

  private Optional<Named> named(String key) {
    return get(key, Config::getValue).map(this::named);
  }

  private Named named(ConfigValue name) {
    String where = SettingsReader.where(name.origin());
    return new Named(context.load(String.valueOf(name.unwrapped()).strip(), where), where);
  }

  /** Caffeine takes a bare number for milliseconds. */
  private Optional<Duration> duration(String key) {
    return parse(key, text -> Units.parseDuration(text.matches("[\\d.]+") ? text + "ms" : text));
  }

  private <T> Optional<T> parse(String key, Function<String, T> parser) {
    try {
      return get(key, Config::getString).map(String::strip).map(parser);
    } catch (IllegalArgumentException e) {
      throw bad(key, String.valueOf(e.getMessage()));
    }
  }

  private boolean isOn(String key) {
    return flag(key).orElse(false);
  }

  private Optional<Boolean> flag(String key) {
    return parse(key, Formats.SWITCH.parser());
  }

  private boolean isSet(String key) {
    return values.containsKey(key) && values.get(key).valueType() != ConfigValueType.NULL;
  }

  private <T> Optional<T> get(String key, BiFunction<Config, String, T> getter) {
    try {
      return Optional.ofNullable(values.get(key))
          .filter(any -> isSet(key))
          .map(value -> getter.apply(value.atPath(key), key));
    } catch (ConfigException.WrongType | ConfigException.BadValue e) {
      throw bad(key, SettingsReader.problem(e));
    }
  }

  private String where(String key) {
    return SettingsReader.where(Objects.requireNonNull(values.get(key)).origin());
  }

  private SettingsException bad(String key, String why) {
    return new SettingsException(where(key), "bad value for '" + key + "': " + why);
  }

  private static <T> CacheSettings with(
      CacheSettings settings, Setting<T> setting, Optional<T> value) {
    return value.map(given -> settings.with(setting, given)).orElse(settings);
  }
}
