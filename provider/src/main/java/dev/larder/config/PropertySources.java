package dev.larder.config;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Reads Properties objects and .properties files. */
final class PropertySources {
  private static final String CLOCK = "larder.clock";

  /** Set by an integration that creates caches as they are first used. */
  private static final String ON_DEMAND = "larder.on-demand";

  /** The Spring Boot starter reads this one itself. */
  private static final String SHORT_PATH = "larder.short-path";

  private PropertySources() {}

  /** Returns the properties under {@code larder.}, with defaults and values of any type. */
  static List<Assignment> read(Properties properties, String where) {
    Map<String, String> texts = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      texts.put(key, properties.getProperty(key, ""));
    }
    properties.forEach((key, value) -> texts.put(key.toString(), isOurs(key) ? text(value) : ""));
    return texts.entrySet().stream()
        .filter(entry -> isOurs(entry.getKey()))
        .map(entry -> Assignment.ofProperty(entry.getKey().strip(), entry.getValue(), where))
        .toList();
  }

  private static boolean isOurs(Object key) {
    String name = Formats.lowerCase(key).strip();
    return name.startsWith("larder.")
        && !key.equals(CLOCK)
        && !key.equals(ON_DEMAND)
        && !key.equals(SHORT_PATH);
  }

  static @Nullable LongSupplier clock(Properties properties) {
    Object clock = properties.getOrDefault(CLOCK, properties.getProperty(CLOCK));
    if (clock != null && !(clock instanceof LongSupplier)) {
      throw new SettingsException(
          "The cache manager's properties",
          "bad value for '%s': expected a java.util.function.LongSupplier of nanoseconds, but found a %s"
              .formatted(CLOCK, clock.getClass().getName()));
    }
    return (LongSupplier) clock;
  }

  static boolean isOnDemand(Properties properties) {
    return Boolean.parseBoolean(String.valueOf(properties.get(ON_DEMAND)));
  }

  static String caffeineSpec(Properties properties) {
    return properties.getProperty(
        CaffeineSpec.PROPERTY, System.getProperty(CaffeineSpec.PROPERTY, ""));
  }

  private static String text(Object value) {
    if (value instanceof Object[] items) {
      return text(Arrays.asList(items));
    }
    return value instanceof Collection<?> items
        ? items.stream().map(String::valueOf).collect(joining(","))
        : value.toString();
  }

  /**
   * Returns all of a file's properties. The JDK parses each logical line by itself, because neither
   * it nor Typesafe Config tells a property's line number.
   */
  static List<Assignment> parse(String text, String fileName) {
    List<Assignment> assignments = new ArrayList<>();
    List<String> lines = text.lines().toList();
    int next = 0;
    while (next < lines.size()) {
      String line = lines.get(next++);
      String where = fileName + ":" + next;
      if (line.isBlank() || "#!".indexOf(line.strip().charAt(0)) >= 0) {
        continue;
      }
      var logicalLine = new StringBuilder(line);
      while (continues(line) && next < lines.size()) {
        line = lines.get(next++);
        logicalLine.append('\n').append(line);
      }
      var parsed = new Properties();
      try {
        parsed.load(new StringReader(logicalLine.toString()));
      } catch (IOException | IllegalArgumentException e) {
        throw new SettingsException(where, "bad escape; write a backslash as two");
      }
      parsed.forEach(
          (key, value) ->
              assignments.add(
                  Assignment.ofProperty(
                      key.toString(), Formats.unquoted(value.toString().strip()), where)));
    }
    return assignments;
  }

  private static boolean continues(String line) {
    int end = line.length();
    while (end > 0 && line.charAt(end - 1) == '\\') {
      end--;
    }
    return (line.length() - end) % 2 == 1;
  }
}
