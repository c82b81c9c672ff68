package dev.larder.config;

import java.util.Comparator;

/** A cache name in which each {@code *} stands for any text, dots included. */
record NamePattern(String text) {
  /** More fixed characters are more specific; then a longer fixed start; then the alphabet. */
  static final Comparator<NamePattern> LEAST_SPECIFIC_FIRST =
      Comparator.<NamePattern>comparingInt(pattern -> pattern.text.replace("*", "").length())
          .thenComparingInt(pattern -> pattern.text.indexOf('*'))
          .thenComparing(NamePattern::text);

  static boolean isPattern(String name) {
    return name.contains("*");
  }

  boolean matches(String name) {
    String[] fixed = text.split("\\*", -1);
    if (!name.startsWith(fixed[0])) {
      return false;
    }
    int position = fixed[0].length();
    for (int i = 1; i < fixed.length - 1; i++) {
      int found = name.indexOf(fixed[i], position);
      if (found < 0) {
        return false;
      }
      position = found + fixed[i].length();
    }
    String end = fixed[fixed.length - 1];
    return name.length() - end.length() >= position && name.endsWith(end);
  }
}
