package dev.larder.quarkus.runtime;

import io.smallrye.config.EnvConfigSource;
import java.util.HashSet;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.spi.ConfigSource;

/**
 * Gathers {@code larder.*} from the application's configuration. The provider checks the result.
 */
final class ApplicationSettings {
  private static final Pattern PROFILE = Pattern.compile("^%[^.]*\\.");

  /**
   * The environment variables that are settings, as a path and a last word whose hyphens have
   * become dots. Others, such as the {@code LARDER_PORT} of a service called larder, are not ours.
   */
  private static final Pattern VARIABLE =
      Pattern.compile(
          "(larder\\.(?:(?:defaults|caches\\.(?:\"[^\"]+\"|[^.]+))\\.(?:disk\\.|redis\\.)?"
              + "|(?=(?:budget|create\\.missing|manager\\.mbean|shrink\\.under\\.pressure)$)))(.+)");

  private ApplicationSettings() {}

  static Properties of(Config config) {
    Set<String> declared = namesOutsideEnvironment(config);
    var settings = new Properties();
    for (String name : config.getPropertyNames()) {
      if (name.startsWith("larder.")) {
        Optional<String> setting = declared.contains(name) ? Optional.of(name) : ofVariable(name);
        setting.ifPresent(
            key -> value(config, name).ifPresent(value -> settings.setProperty(key, value)));
      }
    }
    return settings;
  }

  private static Set<String> namesOutsideEnvironment(Config config) {
    Set<String> names = new HashSet<>();
    for (ConfigSource source : config.getConfigSources()) {
      if (!(source instanceof EnvConfigSource)) {
        source
            .getPropertyNames()
            .forEach(name -> names.add(PROFILE.matcher(name).replaceFirst("")));
      }
    }
    return names;
  }

  private static Optional<String> ofVariable(String name) {
    Matcher parts = VARIABLE.matcher(name);
    return parts.matches()
        ? Optional.of(parts.group(1) + parts.group(2).replace('.', '-'))
        : Optional.empty();
  }

  /**
   * An empty value unsets, as everywhere in Quarkus. An expression that cannot be expanded fails.
   */
  private static Optional<String> value(Config config, String name) {
    String value = config.getConfigValue(name).getValue();
    return Optional.of(value == null ? config.getValue(name, String.class) : value)
        .filter(text -> !text.isEmpty());
  }
}
