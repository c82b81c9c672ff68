package dev.larder.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds what a misspelt word was meant to be. */
final class Spelling {
  /** No valid name is nearly this long, so the rest of a word cannot change the answer much. */
  private static final int LONGEST = 100;

  private Spelling() {}

  private static String nearest(String word, Collection<String> valid) {
    return valid.stream().min(Comparator.comparingInt(name -> distance(word, name))).orElseThrow();
  }

  /** Returns the valid word that this one is close to, if any is. */
  static Optional<String> near(String word, Collection<String> valid) {
    int mostEdits = Math.min(word.length() - 1, Math.max(2, word.length() / 3));
    return valid.isEmpty()
        ? Optional.empty()
        : Optional.of(nearest(word, valid)).filter(name -> distance(word, name) <= mostEdits);
  }

  /** Returns the end of a message that offers the word meant, or nothing if none is close. */
  static String hint(String word, Collection<String> valid) {
    return near(word, valid).map(name -> "; did you mean '" + name + "'?").orElse("");
  }

  /** Returns the letters and digits alone, in lower case. */
  static String squash(String text) {
    var squashed = new StringBuilder();
    Formats.lowerCase(text)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(squashed::appendCodePoint);
    return squashed.toString();
  }

  /** Splits a table of words at its white space. */
  static List<String> words(String text) {
    return List.of(text.strip().split("\\s+", -1));
  }

  static List<String> concat(List<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  /** Counts the insertions, deletions, changes and swaps between two words, letter case aside. */
  static int distance(String word, String other) {
    String a = Formats.lowerCase(word.substring(0, Math.min(word.length(), LONGEST)));
    String b = Formats.lowerCase(other.substring(0, Math.min(other.length(), LONGEST)));
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int change = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(change, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
