package dev.larder.spring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** The {@code larder.*} properties of Spring's environment, each from its strongest source. */
final class EnvironmentSettings {
  /** How the provider's errors refer to the properties it was given. */
  private static final String PROVIDERS_ORIGIN = "The cache manager's properties";

  private static final Pattern LIST_INDEX = Pattern.compile("(\\[\\d+]|_\\d+_?)$");

  private record Item(SettingName name, PropertySource<?> source, String property) {
    String text() {
      Object value = source.getProperty(property);
      // YAML reads "off" as false, which is no lifetime; the provider takes "off" for a switch too.
      return Boolean.FALSE.equals(value) ? "off" : Objects.toString(value, "");
    }

    boolean isVariable() {
      return source instanceof SystemEnvironmentPropertySource;
    }

    boolean isInList() {
      return LIST_INDEX.matcher(property).find();
    }

    Origin origin() {
      return PropertySourceOrigin.get(source, property);
    }
  }

  private final ConfigurableEnvironment environment;

  /** A setting has several items only if it is a list. */
  private final Map<SettingName, List<Item>> settings = new LinkedHashMap<>();

  EnvironmentSettings(ConfigurableEnvironment environment) {
    this.environment = environment;
    List<Item> strongestFirst = new ArrayList<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> enumerable) {
        strongestFirst.addAll(itemsOf(enumerable));
      }
    }
    for (Item item : strongestFirst) {
      SettingName name = item.isVariable() ? respelt(item.name, strongestFirst) : item.name;
      List<Item> items = settings.computeIfAbsent(name, absent -> new ArrayList<>());
      if (items.isEmpty() || (item.isInList() && items.get(0).source.equals(item.source))) {
        items.add(item);
      }
    }
  }

  /** Returns the settings as the provider takes them, with placeholders resolved. */
  Properties toProperties() {
    var properties = new Properties();
    settings.forEach(
        (name, items) -> {
          String text = String.join(",", items.stream().map(Item::text).toList());
          properties.setProperty(name.key(), environment.resolveRequiredPlaceholders(text));
        });
    return properties;
  }

  /** Adds the file and line to the provider's complaint about one of these settings. */
  CacheException withOrigin(CacheException refusal) {
    String message = String.valueOf(refusal.getMessage());
    if (!message.contains(PROVIDERS_ORIGIN)) {
      return refusal;
    }
    // The offending key comes before any that the message suggests in its place.
    return settings.keySet().stream()
        .filter(name -> positionIn(message, name) >= 0)
        .min(Comparator.comparingInt(name -> positionIn(message, name)))
        .map(settings::get)
        .map(items -> message.replace(PROVIDERS_ORIGIN, items.get(0).origin().toString()))
        .map(CacheException::new)
        .orElse(refusal);
  }

  private static int positionIn(String message, SettingName name) {
    return message.indexOf("'" + name.key().replace("\"", "") + "'");
  }

  private static List<Item> itemsOf(EnumerablePropertySource<?> source) {
    boolean variables = source instanceof SystemEnvironmentPropertySource;
    List<Item> items = new ArrayList<>();
    for (String property : source.getPropertyNames()) {
      String bare = LIST_INDEX.matcher(property).replaceFirst("");
      (variables ? SettingName.ofVariable(bare) : SettingName.ofProperty(bare))
          .map(name -> new Item(name, source, property))
          .filter(item -> !(item.name.isSection() && item.text().isEmpty()))
          .ifPresent(items::add);
    }
    return items;
  }

  /** A variable cannot spell {@code productsById}, so it takes the name that a file gives. */
  private static SettingName respelt(SettingName name, List<Item> all) {
    if (name.cache() == null) {
      return name;
    }
    String wanted = SettingName.squash(name.cache());
    return all.stream()
        .filter(item -> !item.isVariable())
        .map(item -> item.name.cache())
        .filter(cache -> cache != null && SettingName.squash(cache).equals(wanted))
        .findFirst()
        .map(cache -> new SettingName(cache, name.setting()))
        .orElse(name);
  }
}
