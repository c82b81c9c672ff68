package dev.larder.config;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.io.File;
import java.net.URL;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads one settings file, with what it includes, into assignments. Used once. */
final class SettingsReader {
  private static final int MAX_INCLUDE_DEPTH = 8;
  private static final int MAX_INCLUDES = 256;

  private static final Pattern SUBSTITUTED_ROOT =
      Pattern.compile("\\$\\{\\??\\h*+\"?([^.\"}\\n]{1,200})");
  private static final Pattern YAML = Pattern.compile("(?m)^[\\w.-]++:\\h*+\\n\\s++[\\w.\"-]++:");

  private record Leaf(List<String> path, ConfigValue value) {}

  private final FileLocator locator;
  private final Set<String> substitutedRoots = new HashSet<>();
  private long charsRead;
  private int includes;

  SettingsReader(FileLocator locator) {
    this.locator = locator;
  }

  /**
   * Returns the file's tree, with its substitutions still open. Of a properties file, whose keys
   * need not form a tree, it returns Caffeine's part.
   */
  Config tree(SettingsFile file, String text) {
    count(file, text);
    return guarded(
        file.name(),
        () ->
            file.hasExtension(".properties")
                ? treeOf(
                    PropertySources.parse(text, file.name()).stream()
                        .filter(each -> each.root().equals("caffeine"))
                        .toList(),
                    file)
                : parse(file, text, 0));
  }

  /** Returns the file's assignments under {@code larder}, in the order of their lines. */
  List<Assignment> assignments(SettingsFile file, String text, Config tree, Warnings warnings) {
    boolean isCaffeinesAlone =
        tree.root().containsKey("caffeine")
            && tree.root().keySet().stream()
                .noneMatch(root -> Spelling.distance(root.split("\\.", 2)[0], "larder") <= 1);
    if (isCaffeinesAlone && !file.hasExtension(".properties")) {
      return List.of();
    }
    List<Assignment> all =
        file.hasExtension(".properties")
            ? PropertySources.parse(text, file.name())
            : guarded(file.name(), () -> leavesOf(Substitutions.resolve(tree, file.name())));
    StrayKeys.checkRoots(all, substitutedRoots::contains, warnings);
    List<Assignment> ours = all.stream().filter(Assignment::isLarders).toList();
    ours.forEach(SettingsReader::checkEncoding);
    return ours;
  }

  /** Runs work on a tree, and turns the library's failures into ones that quote no secret. */
  static <T> T guarded(String fileName, Supplier<T> work) {
    try {
      return work.get();
    } catch (ConfigException e) {
      ConfigOrigin origin = e.origin();
      throw new SettingsException(origin == null ? fileName : where(origin), problem(e));
    } catch (StackOverflowError e) {
      // The parser also recurses over long runs of merges, which no count of brackets foresees.
      throw HoconText.tooDeep(fileName);
    }
  }

  static String problem(ConfigException e) {
    ConfigOrigin origin = e.origin();
    String message = String.valueOf(e.getMessage());
    return origin == null ? message : message.replace(origin.description() + ": ", "");
  }

  /** A legacy code page does no harm in a comment, but in a setting it could only be guessed. */
  private static void checkEncoding(Assignment assignment) {
    if ((assignment.key() + assignment.value()).indexOf('\uFFFD') >= 0) {
      throw new SettingsException(assignment.where(), "is not UTF-8; save the file as UTF-8");
    }
  }

  private void count(SettingsFile file, String text) {
    charsRead += text.length();
    if (charsRead > SettingsFile.MAX_BYTES) {
      throw file.tooLarge();
    }
    SUBSTITUTED_ROOT
        .matcher(text)
        .results()
        .forEach(root -> substitutedRoots.add(Formats.lowerCase(root.group(1))));
  }

  private static List<Assignment> leavesOf(Config config) {
    List<Leaf> leaves = new ArrayList<>();
    collect(List.of(), config.root(), leaves);
    return leaves.stream()
        .sorted(Comparator.comparingInt(leaf -> leaf.value().origin().lineNumber()))
        .map(leaf -> new Assignment(leaf.path(), text(leaf.value()), where(leaf.value().origin())))
        .toList();
  }

  private Config parse(SettingsFile file, String text, int includeDepth) {
    if (file.hasExtension(".properties")) {
      return treeOf(PropertySources.parse(text, file.name()), file);
    }
    boolean json = file.hasExtension(".json");
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setSyntax(json ? ConfigSyntax.JSON : ConfigSyntax.CONF)
            .setOriginDescription(file.name())
            .setIncluder(new Includer(file, includeDepth + 1));
    try {
      return merged(
          HoconText.prepare(text, file.name(), !json)
              .map(group -> ConfigFactory.parseString(group, options))
              .toList());
    } catch (ConfigException.Parse e) {
      if (YAML.matcher(text).find()) {
        throw new SettingsException(
            where(e.origin()),
            "this looks like YAML, which Larder does not read; put each section in { braces }");
      }
      throw e;
    }
  }

  /** Lays each tree over those before it, in pairs, since a merge copies both sides. */
  private static Config merged(List<Config> trees) {
    int half = trees.size() / 2;
    return half == 0
        ? trees.get(0)
        : merged(trees.subList(half, trees.size())).withFallback(merged(trees.subList(0, half)));
  }

  private static Config treeOf(List<Assignment> properties, SettingsFile file) {
    Map<String, ConfigValue> values = new HashMap<>();
    for (Assignment each : properties) {
      if (each.path().size() > HoconText.MAX_DEPTH) {
        throw HoconText.tooDeep(each.where());
      }
      values.put(
          ConfigUtil.joinPath(each.path()),
          ConfigValueFactory.fromAnyRef(each.value(), each.where()));
    }
    return ConfigFactory.parseMap(values, file.name());
  }

  private static void collect(List<String> path, ConfigValue value, List<Leaf> leaves) {
    if (value instanceof ConfigObject object) {
      object.forEach(
          (key, child) ->
              collect(Stream.concat(path.stream(), Stream.of(key)).toList(), child, leaves));
    } else {
      leaves.add(new Leaf(path, value));
    }
  }

  private static String text(ConfigValue value) {
    if (value instanceof ConfigList list) {
      return list.stream().map(SettingsReader::text).collect(joining(","));
    }
    // Unlike unwrapped(), getString gives a number as it was written.
    return value.valueType() == ConfigValueType.NUMBER
        ? value.atKey("number").getString("number")
        : String.valueOf(value.unwrapped());
  }

  static String where(ConfigOrigin origin) {
    int line = origin.lineNumber();
    return line < 0 ? origin.description() : origin.withLineNumber(-1).description() + ":" + line;
  }

  /** Takes over every form of {@code include}, so that each passes the same checks and limits. */
  private final class Includer
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private final SettingsFile including;
    private final int depth;

    Includer(SettingsFile including, int depth) {
      this.including = including;
      this.depth = depth;
    }

    /** Declines the library's includer, which would open any URL. */
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      return merge(context, what, name -> locator.near(including, name));
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return merge(context, what.getPath(), name -> locator.onDisk(name).stream().toList());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      return merge(context, what.toString(), name -> List.of(locator.atUrl(name)));
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      return merge(context, what, name -> locator.onClassPath(name).stream().toList());
    }

    private ConfigObject merge(
        ConfigIncludeContext context, String what, Function<String, List<SettingsFile>> places) {
      if (depth > MAX_INCLUDE_DEPTH || ++includes > MAX_INCLUDES) {
        throw refusal(
            what,
            "at most %d includes, %d deep, are allowed; do files include each other?"
                .formatted(MAX_INCLUDES, MAX_INCLUDE_DEPTH));
      }
      List<String> names = new ArrayList<>(List.of(what));
      if (!FileLocator.hasExtension(what)) {
        FileLocator.EXTENSIONS.forEach(extension -> names.add(what + extension));
      }
      Optional<Config> merged =
          names.stream()
              .flatMap(name -> parseFirst(locate(what, name, places)).stream())
              .reduce((weaker, stronger) -> stronger.withFallback(weaker));
      if (merged.isEmpty() && !context.parseOptions().getAllowMissing()) {
        throw refusal(what, "no such file");
      }
      return merged.orElse(ConfigFactory.empty()).root();
    }

    private List<SettingsFile> locate(
        String what, String name, Function<String, List<SettingsFile>> places) {
      try {
        return places.apply(name);
      } catch (SettingsException e) {
        throw refusal(what, String.valueOf(e.getMessage()));
      }
    }

    private Optional<Config> parseFirst(List<SettingsFile> files) {
      for (SettingsFile file : files) {
        Optional<String> text = file.read();
        if (text.isPresent()) {
          count(file, text.get());
          return Optional.of(parse(file, text.get(), depth));
        }
      }
      return Optional.empty();
    }

    private SettingsException refusal(String what, String why) {
      return new SettingsException(including.name(), "cannot include '" + what + "': " + why);
    }
  }
}
