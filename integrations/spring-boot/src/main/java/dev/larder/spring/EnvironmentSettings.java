package dev.larder.spring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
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

    boolean isSystemProperty() {
      return source.getName().equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME);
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
    Map<String, String> spellings = spellingsOfCaches(strongestFirst);
    for (Item item : strongestFirst) {
      SettingName name = item.isVariable() ? respelt(item.name, spellings) : item.name;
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

  /** Returns the properties that set the chosen settings, as the application spells them. */
  List<String> propertiesFor(Predicate<SettingName> chosen, boolean withSystemProperties) {
    return settings.entrySet().stream()
        .filter(setting -> chosen.test(setting.getKey()))
        .map(setting -> setting.getValue().get(0))
        .filter(item -> withSystemProperties || !item.isSystemProperty())
        .map(Item::property)
        .sorted()
        .toList();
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
          // The provider reads the system properties too, and warns of these.
          .filter(item -> item.name.isMeantAsASetting() || !item.isSystemProperty())
          .ifPresent(items::add);
    }
    return items;
  }

  private static Map<String, String> spellingsOfCaches(List<Item> strongestFirst) {
    Map<String, String> spellings = new HashMap<>();
    for (Item item : strongestFirst) {
      String cache = item.name.cache();
      if (cache != null && !item.isVariable()) {
        spellings.putIfAbsent(SettingName.squash(cache), cache);
      }
    }
    return spellings;
  }

  /** A variable cannot spell {@code productsById}, so it takes the name that a file gives. */
  private static SettingName respelt(SettingName name, Map<String, String> spellings) {
    String cache = name.cache();
    return cache == null
        ? name
        : new SettingName(spellings.getOrDefault(SettingName.squash(cache), cache), name.setting());
  }
}
