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

/** Reads Properties objects and .properties files. */
final class PropertySources {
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
    return Formats.lowerCase(key).strip().startsWith("larder.");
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
              assignments.add(Assignment.ofProperty(key.toString(), unquoted(value), where)));
    }
    return assignments;
  }

  /** People quote values in properties files as they do in the other formats. */
  private static String unquoted(Object value) {
    String text = value.toString().strip();
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  private static boolean continues(String line) {
    int end = line.length();
    while (end > 0 && line.charAt(end - 1) == '\\') {
      end--;
    }
    return (line.length() - end) % 2 == 1;
  }
}
