package dev.larder.config;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks for settings in places where people put them and Larder does not read them. */
final class UnreadFiles {
  private static final List<String> OTHER_NAMES =
      Spelling.words("larder.yml larder.yaml larder.xml larder.toml larder.config larder.conf.txt");
  private static final List<String> FRAMEWORK_FILES =
      Spelling.words("application.properties application.yml application.yaml");
  private static final List<String> INTEGRATIONS =
      List.of(
          "dev/larder/spring/LarderAutoConfiguration.class",
          "dev/larder/quarkus/runtime/LarderRecorder.class");
  private static final Pattern LARDER_KEY =
      Pattern.compile(
          "(?m)^larder(?:\\.(?:caches|defaults|budget|create-missing)\\b|\\h*+[:={]\\h*+\\{?\\h*+$|\\h*+\\{)");
  private static final Pattern CAFFEINE_SPEC =
      Pattern.compile("(?m)^[\\w. \\t]{0,40}caffeine(?:\\.|:\\h*+\\n\\h*+)spec\\h*+[:=]");

  private UnreadFiles() {}

  /**
   * Refuses a file that can only have been meant as the manager's settings, and warns of the rest.
   *
   * @param read the settings that were read, from any source
   */
  static void check(
      FileLocator locator, PeerContext context, boolean hasNamedFile, List<Assignment> read) {
    boolean hasOwn = hasNamedFile || read.stream().anyMatch(Assignment::isUsers);
    for (String name : OTHER_NAMES) {
      for (SettingsFile file : locator.onClassPath(name).stream().toList()) {
        String problem =
            "is not read by Larder, whose settings go in larder.conf, larder.json or larder.properties";
        if (!hasOwn) {
          throw new SettingsException(file.name(), problem);
        }
        context.warnings().add(file.name(), problem);
      }
    }
    find(locator, "application.conf", LARDER_KEY, read)
        .ifPresent(
            where ->
                context
                    .warnings()
                    .add(
                        where,
                        "Larder's settings are not read from this file; move them to larder.conf"));
    if (INTEGRATIONS.stream().anyMatch(type -> context.classLoader().getResource(type) != null)) {
      return;
    }
    String needsStarter =
        " has no effect here without the dependency dev.larder:larder-spring-boot-starter";
    for (String name : FRAMEWORK_FILES) {
      find(locator, name, LARDER_KEY, read)
          .ifPresent(where -> context.warnings().add(where, "larder.*" + needsStarter));
      if (context.classLoader().getResource("com/github/benmanes/caffeine/cache/Caffeine.class")
          == null) {
        find(locator, name, CAFFEINE_SPEC, List.of())
            .ifPresent(
                where -> context.warnings().add(where, CaffeineSpec.PROPERTY + needsStarter));
      }
    }
  }

  /** Returns the file and line of the first match, unless settings have come from that file. */
  private static Optional<String> find(
      FileLocator locator, String name, Pattern key, List<Assignment> read) {
    try {
      return locator
          .onClassPath(name)
          .filter(file -> read.stream().noneMatch(each -> each.where().contains(name + ":")))
          .flatMap(
              file ->
                  file.read()
                      .flatMap(text -> lineOf(key, text))
                      .map(line -> file.name() + ":" + line));
    } catch (SettingsException notOursToJudge) {
      return Optional.empty();
    }
  }

  private static Optional<Long> lineOf(Pattern key, String text) {
    Matcher match = key.matcher(text);
    return match.find() ? Optional.of(SettingsFile.lineAt(text, match.start())) : Optional.empty();
  }
}
