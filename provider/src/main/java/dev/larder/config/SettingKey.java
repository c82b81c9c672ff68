package dev.larder.config;

import static dev.larder.config.KeyHints.CACHES;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  private static final Map<String, SettingKey> WITHOUT_CACHE = new HashMap<>();
  private static final Map<String, Setting<?>> PER_CACHE = new HashMap<>();

  static {
    for (Setting<?> setting : Setting.perManager()) {
      WITHOUT_CACHE.put("larder." + setting, new SettingKey(Scope.MANAGER, "", setting));
    }
    for (Setting<?> setting : Setting.perCache()) {
      WITHOUT_CACHE.put("larder.defaults." + setting, new SettingKey(Scope.DEFAULTS, "", setting));
      WITHOUT_CACHE.put("larder.fallback." + setting, new SettingKey(Scope.FALLBACK, "", setting));
      PER_CACHE.put(setting.name(), setting);
    }
  }

  /** Throws a SettingsException that offers the nearest valid key if this one is not valid. */
  static SettingKey of(Assignment assignment) {
    return find(assignment)
        .orElseThrow(
            () -> new SettingsException(assignment.where(), KeyHints.unknown(assignment.key())));
  }

  static Optional<SettingKey> find(Assignment assignment) {
    String key = assignment.key();
    if (!key.regionMatches(true, 0, CACHES, 0, CACHES.length())) {
      return Optional.ofNullable(WITHOUT_CACHE.get(Formats.lowerCase(key)));
    }
    for (int dot : endsOfName(assignment)) {
      Setting<?> setting = PER_CACHE.get(Formats.lowerCase(key.substring(dot + 1)));
      if (setting != null) {
        String cache = Formats.unquoted(key.substring(CACHES.length(), dot));
        return Optional.of(new SettingKey(Scope.CACHE, cache, setting));
      }
    }
    return Optional.empty();
  }

  /**
   * Returns where the cache's name may end, likeliest first. A setting has one or two words, and
   * {@code a.disk.max-bytes} is the disk bound of {@code a} unless {@code "a.disk"} is quoted.
   */
  private static List<Integer> endsOfName(Assignment assignment) {
    String key = assignment.key();
    int last = key.lastIndexOf('.');
    int previous = key.lastIndexOf('.', last - 1);
    return (assignment.hasQuotedName() ? Stream.of(last, previous) : Stream.of(previous, last))
        .filter(dot -> dot > CACHES.length())
        .toList();
  }
}
