package dev.larder.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a key under {@code larder} refers to.
 *
 * @param cache the cache's name or pattern; empty unless the scope is {@code CACHE}
 */
record SettingKey(Scope scope, String cache, Setting<?> setting) {
  enum Scope {
    MANAGER,
    /** Where an integration puts its own defaults, so that the user's beat them from any source. */
    FALLBACK,
    DEFAULTS,
    CACHE
  }

  private static final String DEFAULTS = "larder.defaults.";
  private static final String CACHES = "larder.caches.";

  /** Throws a SettingsException that offers the nearest valid key if this one is not valid. */
  static SettingKey of(Assignment assignment) {
    String key = assignment.key();
    for (Setting<?> setting : Setting.perManager()) {
      if (key.equalsIgnoreCase("larder." + setting.name())) {
        return new SettingKey(Scope.MANAGER, "", setting);
      }
    }
    for (Setting<?> setting : Setting.perCache()) {
      if (key.equalsIgnoreCase(DEFAULTS + setting.name())) {
        return new SettingKey(Scope.DEFAULTS, "", setting);
      }
      if (key.equalsIgnoreCase("larder.fallback." + setting.name())) {
        return new SettingKey(Scope.FALLBACK, "", setting);
      }
    }
    if (startsWith(key, CACHES)) {
      for (int dot : endsOfName(assignment)) {
        for (Setting<?> setting : Setting.perCache()) {
          if (key.substring(dot + 1).equalsIgnoreCase(setting.name())) {
            return new SettingKey(Scope.CACHE, key.substring(CACHES.length(), dot), setting);
          }
        }
      }
    }
    throw new SettingsException(
        assignment.where(),
        "unknown setting '%s'; did you mean '%s'?".formatted(key, nearestKey(key)));
  }

  /**
   * Returns where the cache's name may end, likeliest first. A setting has one or two words, and
   * {@code a.disk.max-bytes} is the disk bound of {@code a} unless {@code "a.disk"} is quoted.
   */
  private static List<Integer> endsOfName(Assignment assignment) {
    String key = assignment.key();
    int last = key.lastIndexOf('.');
    int previous = key.lastIndexOf('.', last - 1);
    List<String> path = assignment.path();
    boolean nameIsQuoted =
        path.size() > 1
            && !path.get(path.size() - 1).contains(".")
            && path.get(path.size() - 2).contains(".");
    return (nameIsQuoted ? Stream.of(last, previous) : Stream.of(previous, last))
        .filter(dot -> dot > CACHES.length())
        .toList();
  }

  private static String nearestKey(String key) {
    String rest = key.substring(key.indexOf('.') + 1);
    int dot = rest.indexOf('.');
    String section = dot < 0 ? rest : rest.substring(0, dot);
    String tail = dot < 0 ? "" : rest.substring(dot + 1);
    if (Spelling.distance(section, "caches") <= 2) {
      return CACHES + nearestInCache(tail);
    }
    if (Spelling.distance(section, "defaults") <= 2) {
      boolean isManagers = names(Setting.perManager()).contains(tail);
      return isManagers ? "larder." + tail : DEFAULTS + nearestSetting(tail);
    }
    String manager = Spelling.nearest(rest, names(Setting.perManager()));
    String cache = nearestSetting(rest);
    if (dot >= 0 && names(Setting.perCache()).contains(rest.substring(rest.lastIndexOf('.') + 1))) {
      return cache.equals(rest) ? DEFAULTS + rest : CACHES + rest;
    }
    return Spelling.distance(rest, manager) <= Spelling.distance(rest, cache)
        ? "larder." + manager
        : DEFAULTS + cache;
  }

  /** Mends {@code <name>.<setting>}, where the setting may be the last word or the last two. */
  private static String nearestInCache(String text) {
    int last = text.lastIndexOf('.');
    if (last <= 0) {
      return names(Setting.perCache()).contains(text.substring(last + 1))
          ? "<name>." + text.substring(last + 1)
          : text + ".<setting>";
    }
    List<Integer> dots = new ArrayList<>(List.of(last));
    int previous = text.lastIndexOf('.', last - 1);
    if (previous > 0) {
      dots.add(0, previous);
    }
    int dot =
        dots.stream()
            .min(Comparator.comparingInt(at -> distanceToSetting(text.substring(at + 1))))
            .orElseThrow();
    return text.substring(0, dot + 1) + nearestSetting(text.substring(dot + 1));
  }

  private static int distanceToSetting(String word) {
    return Spelling.distance(word, nearestSetting(word));
  }

  private static String nearestSetting(String word) {
    return Spelling.nearest(word, names(Setting.perCache()));
  }

  private static List<String> names(List<Setting<?>> settings) {
    return settings.stream().map(Setting::name).toList();
  }

  private static boolean startsWith(String text, String prefix) {
    return text.regionMatches(true, 0, prefix, 0, prefix.length());
  }
}
