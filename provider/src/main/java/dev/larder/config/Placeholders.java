package dev.larder.config;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fills in {@code ${name}}, {@code ${name:default}} and {@code ${?name}} from system properties or
 * the environment, in text that no HOCON parser has done this for.
 */
final class Placeholders {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\$\\{(\\?)?([^${}:]{1,200})(?::-?([^{}]{0,2000}))?}");

  private Placeholders() {}

  /** Throws IllegalArgumentException if a placeholder has no value. */
  static String fillIn(String text) {
    return PLACEHOLDER.matcher(text).replaceAll(each -> Matcher.quoteReplacement(valueOf(each)));
  }

  private static String valueOf(MatchResult placeholder) {
    String name = placeholder.group(2);
    String value = System.getProperty(name, System.getenv(name));
    if (value != null) {
      return value;
    } else if (placeholder.group(3) != null) {
      return placeholder.group(3);
    } else if (placeholder.group(1) != null) {
      return "";
    }
    throw new IllegalArgumentException(
        "${" + name + "} is neither a system property nor an environment variable");
  }
}
