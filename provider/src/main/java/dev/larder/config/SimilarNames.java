package dev.larder.config;

import static dev.larder.config.Spelling.squash;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds the described names that may have been meant for a cache, without comparing with all. */
final class SimilarNames {
  /** Shorter names differ by one letter all the time. */
  private static final int SHORTEST_WITH_A_SLIP = 4;

  private static final int LONGEST_WITH_A_SLIP = 100;

  private final Map<String, List<String>> bySquashedName = new HashMap<>();
  private final Map<String, List<String>> byLastWord = new HashMap<>();
  private final Map<String, List<String>> byParent = new HashMap<>();

  SimilarNames(Collection<String> described) {
    for (String name : described) {
      add(bySquashedName, squash(name), name);
      int dot = name.lastIndexOf('.');
      if (dot > 0) {
        add(byLastWord, squash(name.substring(dot + 1)), name);
        if (StrayKeys.isGroupWord(name.substring(dot + 1))) {
          add(byParent, name.substring(0, dot), name);
        }
      }
    }
  }

  /** Returns names that differ in case, punctuation, one letter, a package or a stray word. */
  Set<String> to(String name) {
    Set<String> similar = new TreeSet<>(byParent.getOrDefault(name, List.of()));
    String squashed = squash(name);
    if (bySquashedName.isEmpty()) {
      return similar;
    }
    similar.addAll(byLastWord.getOrDefault(squashed, List.of()));
    for (String variant : List.of(squashed, squash(name.substring(name.lastIndexOf('.') + 1)))) {
      similar.addAll(bySquashedName.getOrDefault(variant, List.of()));
    }
    if (squashed.length() >= SHORTEST_WITH_A_SLIP && squashed.length() <= LONGEST_WITH_A_SLIP) {
      slipsOf(squashed)
          .forEach(slip -> similar.addAll(bySquashedName.getOrDefault(slip, List.of())));
    }
    return similar;
  }

  /** Digits are left alone, since they are what tells {@code shard1} from {@code shard2}. */
  private static List<String> slipsOf(String word) {
    List<String> slips = new ArrayList<>();
    for (int i = 0; i <= word.length(); i++) {
      String head = word.substring(0, i);
      boolean atLetter = i < word.length() && Character.isLetter(word.charAt(i));
      for (char letter = 'a'; letter <= 'z'; letter++) {
        slips.add(head + letter + word.substring(i));
        if (atLetter) {
          slips.add(head + letter + word.substring(i + 1));
        }
      }
      if (atLetter) {
        slips.add(head + word.substring(i + 1));
        if (i + 1 < word.length()) {
          slips.add(head + word.charAt(i + 1) + word.charAt(i) + word.substring(i + 2));
        }
      }
    }
    return slips;
  }

  private static void add(Map<String, List<String>> index, String key, String name) {
    if (!key.isEmpty()) {
      index.computeIfAbsent(key, first -> new ArrayList<>()).add(name);
    }
  }
}
