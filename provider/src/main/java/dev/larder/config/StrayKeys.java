package dev.larder.config;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Catches keys that are valid as they stand, but were plainly meant to be other ones. */
final class StrayKeys {
  private static final List<String> HEAP_WORDS =
      Spelling.words("heap onheap offheap memory expiry expiration eviction");
  private static final List<String> DISK_WORDS = Spelling.words("disc dsik diks dsk diskstore");

  private StrayKeys() {}

  /**
   * Other keys may share a file, but not ones that a slip has moved out of {@code larder}.
   *
   * @param isSubstituted tells whether the file refers to a root key, which then has a purpose
   */
  static void checkRoots(List<Assignment> all, Predicate<String> isSubstituted, Warnings warnings) {
    boolean noneIsOurs = all.stream().noneMatch(Assignment::isLarders);
    for (Assignment assignment : all) {
      String root = assignment.root();
      String key = assignment.key();
      if (assignment.isLarders() || root.equals("caffeine")) {
        continue;
      } else if (Spelling.distance(root, "larder") == 1) {
        throw misplaced(assignment, "larder" + key.substring(root.length()));
      } else if (isSubstituted.test(root)) {
        continue;
      }
      if (isValidUnder(assignment, "larder")
          || (noneIsOurs && List.of("caches", "defaults", "budget").contains(root))) {
        throw misplaced(assignment, "larder." + key);
      } else if (isValidUnder(assignment, "larder", "caches")
          || isValidUnder(assignment, "larder", "defaults")) {
        warnings.add(
            assignment.where(),
            "'" + assignment.path().get(0) + "' stands outside 'larder', and is not read");
      }
    }
  }

  private static boolean isValidUnder(Assignment assignment, String... parents) {
    List<String> path = Stream.concat(Stream.of(parents), assignment.path().stream()).toList();
    return SettingKey.find(new Assignment(path, "", "")).isPresent();
  }

  /**
   * A name may hold dots, so {@code users.heap.max-entries} would describe a cache {@code
   * users.heap}. Beside other settings of {@code users}, such a word is taken for a mistake.
   */
  static void checkNames(List<Assignment> assignments) {
    Set<String> names = new HashSet<>();
    assignments.forEach(assignment -> names.add(SettingKey.of(assignment).cache()));
    for (Assignment assignment : assignments) {
      SettingKey key = SettingKey.of(assignment);
      int dot = key.cache().lastIndexOf('.');
      if (dot > 0 && !assignment.hasQuotedName() && names.contains(key.cache().substring(0, dot))) {
        Optional<String> group = groupMeantBy(key.cache().substring(dot + 1), key.setting());
        if (group.isPresent()) {
          String meant =
              KeyHints.CACHES + key.cache().substring(0, dot + 1) + group.get() + key.setting();
          throw new SettingsException(
              assignment.where(),
              KeyHints.unknown(assignment.key(), meant)
                  + " If '"
                  + key.cache()
                  + "' is a cache's name, put it in double quotes");
        }
      }
    }
  }

  static boolean isGroupWord(String word) {
    return groupMeantBy(word, Setting.MAX_BYTES).isPresent();
  }

  static boolean isGroupOf(String cache, String name) {
    return name.startsWith(cache + ".") && isGroupWord(name.substring(cache.length() + 1));
  }

  private static Optional<String> groupMeantBy(String word, Setting<?> setting) {
    String bare = word.replace("-", "");
    if (DISK_WORDS.contains(bare) && setting == Setting.MAX_BYTES) {
      return Optional.of("disk.");
    }
    return HEAP_WORDS.contains(bare) ? Optional.of("") : Optional.empty();
  }

  private static SettingsException misplaced(Assignment assignment, String meant) {
    return new SettingsException(assignment.where(), KeyHints.unknown(assignment.key(), meant));
  }
}
