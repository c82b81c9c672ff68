package dev.larder.config;

import dev.larder.core.EvictionPolicy;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads Caffeine's one-line form, such as {@code maximumSize=500,expireAfterAccess=10m}. */
final class CaffeineSpec {
  static final String PROPERTY = "spring.cache.caffeine.spec";

  private static final List<String> FLAGS =
      Spelling.words("recordStats softValues weakValues weakKeys");
  private static final List<String> OPTIONS =
      Spelling.concat(
          FLAGS,
          Spelling.words(
              """
              maximumSize maximumWeight initialCapacity expireAfterWrite expireAfterAccess
              refreshAfterWrite"""));

  /** What any cache of Caffeine's does without being asked. */
  static final CacheSettings BASE =
      CacheSettings.EMPTY.with(Setting.POLICY, EvictionPolicy.ADAPTIVE);

  private CaffeineSpec() {}

  static CacheSettings read(String spec, PeerContext context) {
    if (spec.isBlank()) {
      return CacheSettings.EMPTY;
    }
    CacheSettings settings = BASE.with(Setting.STORE_BY_VALUE, false);
    Set<String> seen = new HashSet<>();
    for (String option : Formats.unquoted(spec).split(",", -1)) {
      if (option.isBlank()) {
        continue;
      }
      String[] parts = option.split("=", 2);
      String name = known(parts[0].strip());
      if (!seen.add(name)) {
        throw new SettingsException(PROPERTY, name + " stands twice");
      } else if (FLAGS.contains(name) == (parts.length == 2)) {
        throw new SettingsException(
            PROPERTY, name + (parts.length == 2 ? " takes no value" : " needs a value"));
      }
      try {
        settings = apply(settings, name, parts.length == 2 ? parts[1].strip() : "", context);
      } catch (IllegalArgumentException e) {
        throw new SettingsException(PROPERTY, "bad value for " + name + ": " + e.getMessage());
      }
    }
    return seen.contains("maximumSize") && !settings.isBounded()
        ? keepingNothing(settings)
        : settings;
  }

  private static String known(String name) {
    return OPTIONS.stream()
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                new SettingsException(
                    PROPERTY, "unknown option '" + name + "'" + Spelling.hint(name, OPTIONS)));
  }

  private static CacheSettings apply(
      CacheSettings settings, String name, String value, PeerContext context) {
    return switch (name) {
      case "maximumSize" ->
          size(value) == 0 ? settings : settings.with(Setting.MAX_ENTRIES, size(value));
      case "expireAfterWrite" ->
          settings.with(
              Setting.EXPIRE_AFTER_WRITE, Setting.EXPIRE_AFTER_WRITE.parse(value).orElse(null));
      case "expireAfterAccess" ->
          settings.with(
              Setting.EXPIRE_AFTER_ACCESS, Setting.EXPIRE_AFTER_ACCESS.parse(value).orElse(null));
      case "refreshAfterWrite" ->
          settings.with(Setting.REFRESH_AFTER, Setting.REFRESH_AFTER.parse(value).orElse(null));
      case "recordStats" -> settings.with(Setting.STATISTICS, true);
      case "weakKeys" ->
          throw PeerContext.unsupported(
              PROPERTY,
              "weakKeys, which compares keys by identity,",
              "delete it if keys may be compared with equals");
      case "initialCapacity" -> {
        context.ignore(PROPERTY, name);
        yield settings;
      }
      case "maximumWeight" -> {
        warnOfWeight(context, PROPERTY, name);
        yield settings;
      }
      default -> {
        context
            .warnings()
            .add(
                PROPERTY,
                name
                    + " has no effect: values are held strongly, and a cache without a bound shares larder.budget");
        yield settings;
      }
    };
  }

  static long size(String text) {
    return text.matches("[+-]?0+") ? 0 : Units.parseCount(text);
  }

  /** A size of 0 is how Caffeine's users turn a cache off. */
  static CacheSettings keepingNothing(CacheSettings settings) {
    return settings
        .with(Setting.EXPIRE_AFTER_WRITE, Duration.ZERO)
        .without(Setting.EXPIRE_AFTER_ACCESS, Setting.REFRESH_AFTER);
  }

  static void warnOfWeight(PeerContext context, String where, String what) {
    context
        .warnings()
        .add(
            where,
            what
                + " is in the units of a Caffeine weigher, which Larder cannot call; the cache shares larder.budget unless it is given max-bytes");
  }
}
