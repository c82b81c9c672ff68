package dev.larder.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigResolver;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Fills in {@code ${path}} from the file, the environment or system properties. Substitutions that
 * refer to each other grow exponentially, so the result's size is estimated before it is built.
 */
final class Substitutions {
  private static final double MAX_EXPANDED_CHARS = 16 << 20;

  /** A value that refers to its earlier self n times grows by at most 3^(n/3). */
  private static final double GROWTH_PER_SELF_REFERENCE = Math.cbrt(3);

  private static final double BEING_MEASURED = -1;
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{\\??([^${}\\n]{1,1000})}");

  private final ConfigObject root;
  private final String fileName;
  private final IdentityHashMap<ConfigValue, Double> sizes = new IdentityHashMap<>();

  private Substitutions(ConfigObject root, String fileName) {
    this.root = root;
    this.fileName = fileName;
  }

  static Config resolve(Config config, String fileName) {
    return resolve(config, fileName, ConfigResolveOptions.defaults());
  }

  static Config resolveWherePossible(Config config, String fileName) {
    return resolve(config, fileName, ConfigResolveOptions.defaults().setAllowUnresolved(true));
  }

  private static Config resolve(Config config, String fileName, ConfigResolveOptions options) {
    if (config.isResolved()) {
      return config;
    }
    new Substitutions(config.root(), fileName).measure(config.root(), 0);
    return config.resolve(options.appendResolver(new Outside()));
  }

  private double measure(ConfigValue value, int depth) {
    if (depth > HoconText.MAX_DEPTH) {
      throw HoconText.tooDeep(fileName);
    }
    sizes.put(value, BEING_MEASURED);
    String text = value.render(ConfigRenderOptions.concise());
    double size = text.length();
    for (Matcher reference = REFERENCE.matcher(text); reference.find(); ) {
      ConfigValue target = find(reference.group(1));
      if (target != null) {
        Double known = sizes.get(target);
        double added = known == null ? measure(target, depth + 1) : known;
        size = added < 0 ? size * GROWTH_PER_SELF_REFERENCE : size + added;
      }
      if (size > MAX_EXPANDED_CHARS) {
        throw new SettingsException(fileName, "its substitutions may expand to more than 16MB");
      }
    }
    sizes.put(value, size);
    return size;
  }

  /** Returns the value at the path, or the nearest one above it that is not yet resolved. */
  private @Nullable ConfigValue find(String path) {
    ConfigValue value = root;
    try {
      for (String key : ConfigUtil.splitPath(path)) {
        if (!(value instanceof ConfigObject object)) {
          break;
        }
        value = object.get(key);
      }
      return value;
    } catch (ConfigException.NotResolved e) {
      return value;
    } catch (ConfigException e) {
      return null; // Quoted text that only looks like a substitution.
    }
  }

  /** System properties, and the templates that Caffeine's jar brought, which set nothing. */
  private static final class Outside implements ConfigResolver {
    @Override
    public @Nullable ConfigValue lookup(String path) {
      if (path.startsWith("caffeine.jcache.default")
          || path.equals("caffeine.jcache.listeners.example")) {
        return ConfigValueFactory.fromMap(Map.of());
      }
      String value = System.getProperty(path);
      return value == null ? null : ConfigValueFactory.fromAnyRef(value, "System property " + path);
    }

    @Override
    public ConfigResolver withFallback(ConfigResolver fallback) {
      return this;
    }
  }
}
