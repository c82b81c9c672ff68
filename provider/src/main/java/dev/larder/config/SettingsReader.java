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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads one settings file, with what it includes, into assignments. Used once. */
final class SettingsReader {
  private static final int MAX_INCLUDE_DEPTH = 8;
  private static final int MAX_INCLUDES = 256;

  private record Leaf(List<String> path, ConfigValue value) {}

  private final FileLocator locator;
  private long charsRead;
  private int includes;

  SettingsReader(FileLocator locator) {
    this.locator = locator;
  }

  /** Returns the assignments under {@code larder}, in the order of their lines. */
  List<Assignment> read(SettingsFile file) {
    if (Stream.of(".xml", ".yml", ".yaml").anyMatch(file::hasExtension)) {
      throw new SettingsException(file.name(), "settings must be .conf, .json or .properties");
    }
    String text = text(file).orElseThrow(() -> new SettingsException(file.name(), "no such file"));
    List<Assignment> all =
        file.hasExtension(".properties")
            ? PropertySources.parse(text, file.name())
            : readTree(file, text);
    List<Assignment> ours = all.stream().filter(Assignment::isLarders).toList();
    all.forEach(assignment -> checkRoot(assignment, ours.isEmpty()));
    ours.forEach(SettingsReader::checkEncoding);
    return ours;
  }

  /** A legacy code page does no harm in a comment, but in a setting it could only be guessed. */
  private static void checkEncoding(Assignment assignment) {
    if ((assignment.key() + assignment.value()).indexOf('\uFFFD') >= 0) {
      throw new SettingsException(assignment.where(), "is not UTF-8; save the file as UTF-8");
    }
  }

  /** Other keys may share the file, but not ones that were plainly meant for Larder. */
  private static void checkRoot(Assignment assignment, boolean noneIsOurs) {
    String root = assignment.root();
    String key = assignment.key();
    String meant;
    if (Spelling.distance(root, "larder") == 1) {
      meant = "larder" + key.substring(root.length());
    } else if (noneIsOurs && List.of("caches", "defaults", "budget").contains(root)) {
      meant = "larder." + key;
    } else {
      return;
    }
    throw new SettingsException(
        assignment.where(), "unknown setting '%s'; did you mean '%s'?".formatted(key, meant));
  }

  private Optional<String> text(SettingsFile file) {
    Optional<String> text = file.read();
    charsRead += text.map(String::length).orElse(0);
    if (charsRead > SettingsFile.MAX_BYTES) {
      throw file.tooLarge();
    }
    return text;
  }

  private List<Assignment> readTree(SettingsFile file, String text) {
    List<Leaf> leaves = new ArrayList<>();
    try {
      Config config = Substitutions.resolve(parse(file, text, 0), file.name());
      collect(List.of(), config.root(), leaves);
    } catch (ConfigException e) {
      ConfigOrigin origin = e.origin();
      String problem = String.valueOf(e.getMessage());
      throw origin == null
          ? new SettingsException(file.name(), problem)
          : new SettingsException(where(origin), problem.replace(origin.description() + ": ", ""));
    } catch (StackOverflowError e) {
      // The parser also recurses over long runs of merges, which no count of brackets foresees.
      throw HoconText.tooDeep(file.name());
    }
    return leaves.stream()
        .sorted(Comparator.comparingInt(leaf -> leaf.value().origin().lineNumber()))
        .map(leaf -> new Assignment(leaf.path(), text(leaf.value()), where(leaf.value().origin())))
        .toList();
  }

  private Config parse(SettingsFile file, String text, int includeDepth) {
    if (file.hasExtension(".properties")) {
      Map<String, ConfigValue> values = new HashMap<>();
      for (Assignment each : PropertySources.parse(text, file.name())) {
        if (each.path().size() > HoconText.MAX_DEPTH) {
          throw HoconText.tooDeep(each.where());
        }
        values.put(
            ConfigUtil.joinPath(each.path()),
            ConfigValueFactory.fromAnyRef(each.value(), each.where()));
      }
      return ConfigFactory.parseMap(values, file.name());
    }
    boolean json = file.hasExtension(".json");
    return ConfigFactory.parseString(
        HoconText.prepare(text, file.name(), !json),
        ConfigParseOptions.defaults()
            .setSyntax(json ? ConfigSyntax.JSON : ConfigSyntax.CONF)
            .setOriginDescription(file.name())
            .setIncluder(new Includer(file, includeDepth + 1)));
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

  private static String where(ConfigOrigin origin) {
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
        Optional<String> text = text(file);
        if (text.isPresent()) {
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
