package dev.larder.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/** Finds the files of Ehcache and Caffeine where they would, and hands each to its reader. */
final class PeerFiles {
  private static final String EHCACHE_DEFAULT = "ehcache.jsr107.config.default";
  private static final String EHCACHE_2_CLASS = "net/sf/ehcache/CacheManager.class";
  private static final String CAFFEINE_CLASS =
      "com/github/benmanes/caffeine/jcache/spi/CaffeineCachingProvider.class";

  private final FileLocator locator;
  private final PeerContext context;

  PeerFiles(FileLocator locator, PeerContext context) {
    this.locator = locator;
    this.context = context;
  }

  /** Returns the file that Ehcache 3 is told to use when its manager names none. */
  Optional<SettingsFile> ehcacheDefault(Properties properties) {
    Object location =
        properties.getOrDefault(EHCACHE_DEFAULT, System.getProperties().get(EHCACHE_DEFAULT));
    try {
      return location == null ? Optional.empty() : locator.namedBy(new URI(location.toString()));
    } catch (URISyntaxException e) {
      throw new SettingsException(EHCACHE_DEFAULT, "is not a URI: " + e.getMessage());
    }
  }

  PeerSettings readXml(String text, String fileName) {
    XmlElement root = XmlReader.read(text, fileName);
    if (root.is("config")) {
      return new Ehcache3Xml(root, context).read();
    } else if (root.is("ehcache")) {
      return new Ehcache2Xml(root, context).read();
    }
    throw new SettingsException(
        root.where(), "expected Ehcache 3's <config> or Ehcache 2's <ehcache>, but found " + root);
  }

  /** Returns what a tree says under {@code caffeine.jcache}, with system properties over it. */
  Optional<PeerSettings> readCaffeine(Config unresolved, String fileName) {
    if (!unresolved.root().containsKey("caffeine")) {
      return Optional.empty();
    }
    Config merged = systemOverrides().withFallback(unresolved);
    return SettingsReader.guarded(
        fileName,
        () -> {
          try {
            // What else the file holds may refer to the reference files of other libraries.
            return caffeineSection(Substitutions.resolveWherePossible(merged, fileName));
          } catch (ConfigException.NotResolved e) {
            return caffeineSection(Substitutions.resolve(merged, fileName));
          }
        });
  }

  private Optional<PeerSettings> caffeineSection(Config root) {
    if (!root.hasPath(CaffeineConf.ROOT)) {
      return Optional.empty();
    } else if (!root.getConfig(CaffeineConf.ROOT).isResolved()) {
      throw new ConfigException.NotResolved(
          CaffeineConf.ROOT + " holds a substitution that has no value");
    }
    return Optional.of(CaffeineConf.read(root, context));
  }

  private static Config systemOverrides() {
    var overrides = new Properties();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(CaffeineConf.ROOT + ".")) {
        overrides.setProperty(key, System.getProperty(key, ""));
      }
    }
    return ConfigFactory.parseProperties(
        overrides, ConfigParseOptions.defaults().setOriginDescription("System properties"));
  }

  /** Returns what the peers would read with no file named. */
  Optional<PeerSettings> findUnnamed() {
    Optional<PeerSettings> caffeine = applicationConf();
    Optional<SettingsFile> file = locator.onClassPath("ehcache.xml");
    Optional<String> text = file.flatMap(SettingsFile::read);
    if (file.isEmpty() || text.isEmpty()) {
      return caffeine;
    }
    String name = file.get().name();
    String unread;
    if (caffeine.isPresent()) {
      unread = "since caffeine.jcache is";
    } else if (context.classLoader().getResource(EHCACHE_2_CLASS) != null) {
      unread = "since Ehcache 2 is on the class path and may be using it";
    } else if (XmlReader.mayHaveRoot(text.get(), "ehcache")) {
      return Optional.of(readXml(text.get(), name));
    } else if (XmlReader.mayHaveRoot(text.get(), "config")) {
      unread = "and Ehcache 3 would not read it either, since nothing names it";
    } else {
      return Optional.empty();
    }
    context
        .warnings()
        .add(
            name,
            "is not read, %s. To use it, give classpath:ehcache.xml as the cache manager's URI, in spring.cache.jcache.config or in hibernate.javax.cache.uri"
                .formatted(unread));
    return caffeine;
  }

  /** Reads the files of Typesafe Config's standard behaviour, which many libraries share. */
  private Optional<PeerSettings> applicationConf() {
    Config merged = systemOverrides();
    String firstName = "System properties";
    boolean onlyReferences = merged.root().isEmpty();
    List<SettingsFile> files = applicationFiles();
    int applications = files.size();
    files.addAll(locator.allOnClassPath("reference.conf"));
    for (int i = 0; i < files.size(); i++) {
      Config tree = caffeinesPartOf(files.get(i));
      firstName = merged.root().isEmpty() ? files.get(i).name() : firstName;
      onlyReferences &= i >= applications || tree.root().isEmpty();
      merged = merged.withFallback(tree);
    }
    // Caffeine's jar brings defaults of its own, which are no wish of the application's.
    boolean mustListACache =
        onlyReferences && context.classLoader().getResource(CAFFEINE_CLASS) != null;
    return readCaffeine(merged, firstName)
        .filter(settings -> !mustListACache || !settings.listed().isEmpty());
  }

  /** Strongest first. */
  private List<SettingsFile> applicationFiles() {
    List<SettingsFile> files = new ArrayList<>();
    String onDisk = System.getProperty("config.file");
    String resource = System.getProperty("config.resource");
    if (onDisk != null) {
      locator.onDisk(onDisk).ifPresent(files::add);
    } else if (resource != null) {
      files.addAll(locator.allOnClassPath(resource));
    } else {
      for (String extension : List.of(".conf", ".json", ".properties")) {
        files.addAll(locator.allOnClassPath("application" + extension));
      }
    }
    return files;
  }

  /** Returns nothing of a file that is not about Caffeine, whatever may be wrong with it. */
  private Config caffeinesPartOf(SettingsFile file) {
    boolean isCaffeines = false;
    try {
      String text = file.read().orElse("");
      isCaffeines = text.contains("caffeine") && text.contains("jcache");
      if (file.hasExtension(".properties")
          ? text.contains(CaffeineConf.ROOT)
          : isCaffeines || text.contains("include")) {
        Config tree = new SettingsReader(locator).tree(file, text);
        return tree.root().containsKey("caffeine") ? tree : ConfigFactory.empty();
      }
    } catch (SettingsException e) {
      if (isCaffeines) {
        throw e;
      }
    }
    return ConfigFactory.empty();
  }
}
