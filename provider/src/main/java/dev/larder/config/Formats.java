package dev.larder.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The kinds of value that settings have. */
final class Formats {
  static final Format<Long> COUNT = new Format<>(Units::parseCount, String::valueOf);
  static final Format<Long> BYTES = new Format<>(Units::parseBytes, Units::showBytes);
  static final Format<Long> HEAP_BYTES =
      new Format<>(text -> Units.parseBytesOrShare(text, maxHeap()), Units::showBytes);
  static final Format<Duration> LIFETIME = new Format<>(Units::parseDuration, Units::showDuration);
  static final Format<Duration> INTERVAL = new Format<>(Formats::positive, Units::showDuration);
  static final Format<Boolean> SWITCH = new Format<>(Formats::onOrOff, String::valueOf);
  static final Format<Double> PERCENTAGE =
      new Format<>(Units::parsePercentage, Units::showPercentage);
  static final Format<String> CLASS_NAME = new Format<>(Formats::className, text -> text);
  static final Format<String> TEXT = new Format<>(text -> text, text -> text);
  static final Format<Path> PATH = new Format<>(Formats::path, Path::toString);
  static final Format<String> SECRET_URI = new Format<>(Formats::uri, Secrets::hideInUri);
  static final Format<List<String>> LIST =
      new Format<>(Formats::list, items -> String.join(", ", items));

  private static final Set<String> OFF = Set.of("never", "none", "off", "null");
  private static final Set<String> FREQUENCY_AWARE = Set.of("lfu", "tinylfu", "wtinylfu", "arc");
  private static final Pattern URI = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*://.+");
  private static final Pattern CLASS =
      Pattern.compile("\\p{javaJavaIdentifierStart}[\\p{javaJavaIdentifierPart}.]*(?<!\\.)");

  private Formats() {}

  /** Returns the format of an enum's constants, in any letter case. */
  static <E extends Enum<E>> Format<E> oneOf(Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> names = constants.stream().map(Formats::lowerCase).toList();
    return new Format<>(
        text -> {
          if (!names.contains(lowerCase(text))) {
            throw notOneOf(names, text);
          }
          return constants.get(names.indexOf(lowerCase(text)));
        },
        Formats::lowerCase);
  }

  static long maxHeap() {
    return Runtime.getRuntime().maxMemory();
  }

  static boolean meansOff(String text) {
    return OFF.contains(lowerCase(text));
  }

  static String lowerCase(Object value) {
    return value.toString().toLowerCase(Locale.ROOT);
  }

  /** People put quotes of either kind where the format has none, or only the other. */
  static String unquoted(String text) {
    boolean quoted =
        text.length() > 1
            && "\"'".indexOf(text.charAt(0)) >= 0
            && text.indexOf(text.charAt(0), 1) == text.length() - 1;
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  static IllegalArgumentException expected(String what, String text) {
    return new IllegalArgumentException("expected " + what + ", but found '" + text + "'");
  }

  private static Duration positive(String text) {
    Duration duration = Units.parseDuration(text);
    if (duration.isZero()) {
      throw expected("a duration above zero", text);
    }
    return duration;
  }

  private static boolean onOrOff(String text) {
    return switch (lowerCase(text)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw notOneOf(List.of("true", "false"), text);
    };
  }

  private static String className(String text) {
    if (!CLASS.matcher(text).matches()) {
      throw expected("a class name, such as com.shop.JsonCodec", text);
    }
    return text;
  }

  private static IllegalArgumentException notOneOf(List<String> words, String text) {
    String hint =
        FREQUENCY_AWARE.contains(Spelling.squash(text)) && words.contains("adaptive")
            ? "; did you mean 'adaptive'?"
            : Spelling.hint(text, words);
    return new IllegalArgumentException(
        "expected %s, but found '%s'%s".formatted(String.join(" or ", words), text, hint));
  }

  private static Path path(String text) {
    if (text.isEmpty()) {
      throw expected("a directory", text);
    }
    boolean inHome = text.equals("~") || text.startsWith("~/") || text.startsWith("~\\");
    return Path.of(inHome ? System.getProperty("user.home") + text.substring(1) : text);
  }

  private static String uri(String text) {
    if (!URI.matcher(text).matches()) {
      throw new IllegalArgumentException(
          "expected a URI such as \"redis://localhost:6379\" (the value is not shown, since it may"
              + " hold a password)");
    }
    return text;
  }

  private static List<String> list(String text) {
    return Arrays.stream(text.split("[,;]"))
        .map(item -> unquoted(item.strip()))
        .filter(s -> !s.isEmpty())
        .toList();
  }
}
