package dev.larder.config;

import java.util.ArrayList;
import java.util.List;

/**
 * One {@code key = value} of any source.
 *
 * @param path the key's parts; a part that was quoted may hold dots
 * @param where the file and line, or whatever else tells the user where to look
 */
record Assignment(List<String> path, String value, String where) {
  /** Splits a property's key at the dots outside double quotes. */
  static Assignment ofProperty(String key, String value, String where) {
    List<String> path = new ArrayList<>();
    var part = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (c == '.' && !quoted) {
        path.add(part.toString());
        part.setLength(0);
      } else {
        part.append(c);
      }
    }
    path.add(part.toString());
    return new Assignment(path, value, where);
  }

  String key() {
    return String.join(".", path);
  }

  /** Returns the key up to its first dot, in lower case. */
  String root() {
    return Formats.lowerCase(path.get(0).split("\\.", 2)[0]);
  }

  boolean isLarders() {
    return root().equals("larder");
  }

  /** Returns whether the user made this setting, and not an integration. */
  boolean isUsers() {
    return !key().startsWith("larder.fallback.");
  }

  /** Returns whether the part before a one-word setting holds dots, which takes quotes. */
  boolean hasQuotedName() {
    return path.size() > 1
        && !path.get(path.size() - 1).contains(".")
        && path.get(path.size() - 2).contains(".");
  }

  /** Leaves the value out, since it may be a secret. */
  @Override
  public String toString() {
    return where + ": " + key();
  }
}
