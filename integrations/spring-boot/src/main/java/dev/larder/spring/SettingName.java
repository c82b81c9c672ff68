package dev.larder.spring;

import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The provider's name for a property, however Spring lets it be spelt. Boot's own binder is not
 * used, because it drops the {@code *} of a pattern and the {@code $} of a class name.
 *
 * @param cache the cache's name or pattern, if the setting is under {@code larder.caches}
 * @param setting what follows that name, or else what follows {@code larder.}
 */
record SettingName(@Nullable String cache, String setting) {
  private static final Map<String, String> GENERAL = namesIn(LarderProperties.class);
  private static final Map<String, String> PER_CACHE = namesIn(LarderProperties.Cache.class);
  private static final Pattern ENCLOSED_NAME =
      Pattern.compile("(?i)caches(?:\\.?\\[(.+)]|\\.\"(.+)\")\\.(.+)");
  private static final String PREFIX = "larder.";
  private static final String CACHES = "caches.";

  /** Keeps a name that it does not know, so that the provider refuses it with a suggestion. */
  static Optional<SettingName> ofProperty(String property) {
    if (!startsWith(property, PREFIX)) {
      return Optional.empty();
    }
    String rest = property.substring(PREFIX.length());
    Matcher enclosed = ENCLOSED_NAME.matcher(rest);
    if (enclosed.matches()) {
      String cache = enclosed.group(enclosed.group(1) != null ? 1 : 2);
      String setting = enclosed.group(3);
      return Optional.of(new SettingName(cache, PER_CACHE.getOrDefault(squash(setting), setting)));
    }
    if (startsWith(rest, CACHES)) {
      int dot = CACHES.length();
      while ((dot = rest.indexOf('.', dot + 1)) > 0) {
        String setting = PER_CACHE.get(squash(rest.substring(dot + 1)));
        if (setting != null) {
          return Optional.of(new SettingName(rest.substring(CACHES.length(), dot), setting));
        }
      }
    }
    return Optional.of(new SettingName(null, GENERAL.getOrDefault(squash(rest), rest)));
  }

  /** Ignores variables like {@code LARDER_HOME}, or those Kubernetes sets for a service. */
  static Optional<SettingName> ofVariable(String variable) {
    return ofProperty(variable.toLowerCase(Locale.ROOT).replace('_', '.'))
        .filter(SettingName::isMeantAsASetting);
  }

  /** Returns false for a name like {@code larder.version}, which only shares the prefix. */
  boolean isMeantAsASetting() {
    return cache != null
        || GENERAL.containsValue(setting)
        || setting.startsWith("defaults.")
        || setting.startsWith(CACHES);
  }

  /** Returns whether this is about a cache by its exact name, and not by a pattern. */
  boolean namesOneCache() {
    return cache != null && !cache.contains("*");
  }

  /** Returns whether one of the properties is this setting, in any spelling. */
  boolean isIn(Properties properties) {
    return properties.keySet().stream()
        .anyMatch(key -> ofProperty(key.toString()).filter(this::equals).isPresent());
  }

  /** Returns whether this only opens a section, as a YAML key with nothing under it does. */
  boolean isSection() {
    return cache == null
        && !GENERAL.containsValue(setting)
        && (setting.equals("defaults") || setting.startsWith("caches"));
  }

  /** Returns the key for the provider's properties. */
  String key() {
    return cache == null ? PREFIX + setting : PREFIX + CACHES + '"' + cache + "\"." + setting;
  }

  /** Returns the text less letter case and separators, which relaxed spellings differ in. */
  static String squash(String text) {
    return text.replaceAll("[-_.]", "").toLowerCase(Locale.ROOT);
  }

  private static boolean startsWith(String text, String prefix) {
    return text.regionMatches(true, 0, prefix, 0, prefix.length());
  }

  /** Returns the dashed names of a record's values, by their squashed form. */
  private static Map<String, String> namesIn(Class<?> schema) {
    Map<String, String> names = new HashMap<>();
    for (RecordComponent part : schema.getRecordComponents()) {
      String name = part.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
      if (part.getType().isRecord()) {
        for (String inner : namesIn(part.getType()).values()) {
          names.put(squash(name + inner), name + "." + inner);
        }
      } else if (part.getType() != Map.class) {
        names.put(squash(name), name);
      }
    }
    return names;
  }
}
