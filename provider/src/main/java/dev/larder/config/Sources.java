package dev.larder.config;

import com.typesafe.config.Config;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** Everything that one manager's files and properties hold, read but not yet merged. */
final class Sources {
  private final PeerContext context;
  private final FileLocator locator;
  private final List<Assignment> assignments = new ArrayList<>();
  private Optional<PeerSettings> peer = Optional.empty();
  private final boolean peerWasNamed;

  Sources(URI uri, Properties properties, PeerContext context) {
    this.context = context;
    this.locator = new FileLocator(context.classLoader());
    Optional<SettingsFile> named =
        locator.namedBy(uri).or(() -> new PeerFiles(locator, context).ehcacheDefault(properties));
    locator.ownFiles().forEach(file -> peer = read(file).or(() -> peer));
    Optional<PeerSettings> namedPeer = named.flatMap(this::read);
    peerWasNamed = namedPeer.isPresent();
    peer = namedPeer.or(() -> peer);
    read(System.getProperties(), "System properties");
    read(properties, "The cache manager's properties");
    if (named.isEmpty() && peer.isEmpty()) {
      findPeer();
    }
    UnreadFiles.check(locator, context, named.isPresent(), assignments);
  }

  /** Returns Larder's own settings, weakest first. */
  List<Assignment> assignments() {
    return assignments;
  }

  PeerSettings peer() {
    return peer.orElse(PeerSettings.NONE);
  }

  boolean peerWasNamed() {
    return peerWasNamed;
  }

  /** Keeps the file's settings of Larder's own, and returns a peer's if it has those. */
  private Optional<PeerSettings> read(SettingsFile file) {
    if (Stream.of(".yml", ".yaml").anyMatch(file::hasExtension)) {
      throw new SettingsException(
          file.name(), "settings must be .conf, .json, .properties or Ehcache's .xml, not YAML");
    }
    String text = file.read().orElseThrow(() -> new SettingsException(file.name(), "no such file"));
    var peers = new PeerFiles(locator, context);
    if (file.hasExtension(".xml") || XmlReader.isXml(text)) {
      return Optional.of(peers.readXml(text, file.name()));
    }
    var reader = new SettingsReader(locator);
    Config tree = reader.tree(file, text);
    assignments.addAll(reader.assignments(file, text, tree, context.warnings()));
    return peers.readCaffeine(tree, file.name());
  }

  /** The JVM's properties are everyone's, so a key there need not be meant for this library. */
  private void read(Properties properties, String where) {
    for (Assignment assignment : PropertySources.read(properties, where)) {
      String key = assignment.key();
      if (SettingKey.find(assignment).isEmpty()
          && System.getProperty(key) != null
          && !KeyHints.isMeantAsSetting(key)) {
        context
            .warnings()
            .add("System properties", "'" + key + "' is none of Larder's settings, and is ignored");
      } else {
        assignments.add(assignment);
      }
    }
  }

  /** An application that has Larder's own settings is not stopped by a file that it left behind. */
  private void findPeer() {
    var ifRead = new PeerContext(context.classLoader(), context.hasDisk(), new Warnings());
    try {
      peer = new PeerFiles(locator, ifRead).findUnnamed();
      context.warnings().addAll(ifRead.warnings());
    } catch (SettingsException e) {
      if (locator.ownFiles().isEmpty()) {
        throw e;
      }
      context.warnings().add(String.valueOf(e.getMessage()), "none of that file is used");
    }
  }
}
