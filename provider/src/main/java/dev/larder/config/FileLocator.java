package dev.larder.config;

import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns URIs and names into settings files, and refuses any that is not on this machine. */
final class FileLocator {
  /** Weakest first. */
  static final List<String> EXTENSIONS = List.of(".properties", ".json", ".conf");

  private static final Set<String> ALWAYS_A_FILE = Set.of("file", "jar", "http", "https", "ftp");

  /**
   * A file, perhaps in archives, with no host: the JDK fetches {@code file://host/} by FTP, and
   * Windows takes two leading slashes for a share. The schemes after the first two are what class
   * loaders of servers and native images answer with.
   */
  private static final Pattern LOCAL =
      Pattern.compile(
          "(?:jar:|wsjar:){0,4}(?:file|nested|vfs|resource|jrt):"
              + "(?://(?:localhost)?(?=/))?+(?!(?:[/\\\\]|%2f|%5c){2}).*",
          Pattern.CASE_INSENSITIVE);

  /** Two letters at least, since one is a Windows drive. */
  private static final Pattern SCHEME = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]+):.*");

  private final ClassLoader classLoader;

  FileLocator(ClassLoader classLoader) {
    this.classLoader = classLoader;
  }

  /** Returns the files that every manager of this class loader reads, weakest first. */
  List<SettingsFile> ownFiles() {
    return EXTENSIONS.stream()
        .flatMap(extension -> onClassPath("larder" + extension).stream())
        .toList();
  }

  Optional<SettingsFile> namedBy(URI uri) {
    String text = uri.toString();
    String scheme = schemeOf(text);
    if (scheme.equals("classpath")) {
      return Optional.of(
          onClassPath(uri.getSchemeSpecificPart())
              .orElseThrow(() -> new SettingsException(text, "no such file on the class path")));
    }
    if (scheme.equals("larder")
        || !(ALWAYS_A_FILE.contains(scheme)
            || hasExtension(text)
            || Formats.lowerCase(text).endsWith(".xml"))) {
      return Optional.empty();
    }
    if (!scheme.isEmpty()) {
      return Optional.of(atUrl(text));
    }
    String path = uri.getScheme() == null ? uri.getSchemeSpecificPart() : text;
    return Optional.of(
        onDisk(path)
            .or(() -> onClassPath(path))
            .orElseThrow(
                () -> new SettingsException(text, "no such file on disk or on the class path")));
  }

  Optional<SettingsFile> onClassPath(String name) {
    return Optional.ofNullable(classLoader.getResource(name.replaceFirst("^/+", "")))
        .map(FileLocator::describe);
  }

  List<SettingsFile> allOnClassPath(String name) {
    return classLoader.resources(name.replaceFirst("^/+", "")).map(FileLocator::describe).toList();
  }

  Optional<SettingsFile> onDisk(String name) {
    if (name.replace('\\', '/').startsWith("//")) {
      throw notLocal(name);
    }
    try {
      Path path = Path.of(name);
      return Files.exists(path) ? Optional.of(atUrl(path.toUri().toString())) : Optional.empty();
    } catch (InvalidPathException e) {
      throw new SettingsException(name, "is not a valid path");
    }
  }

  /** Returns where a plain {@code include "name"} may be, likeliest first. */
  List<SettingsFile> near(SettingsFile including, String name) {
    String scheme = schemeOf(name);
    if (scheme.equals("classpath")) {
      return onClassPath(name.substring("classpath:".length())).stream().toList();
    }
    if (!scheme.isEmpty()) {
      return List.of(atUrl(name));
    }
    List<SettingsFile> places = new ArrayList<>();
    try {
      String sibling = name.replace("%", "%25").replace("#", "%23").replace(" ", "%20");
      places.add(checked(new URL(including.url(), sibling)));
    } catch (MalformedURLException e) {
      throw new SettingsException(name, "is not a valid path");
    }
    onClassPath(name).ifPresent(places::add);
    return places;
  }

  SettingsFile atUrl(String url) {
    if (!LOCAL.matcher(url).matches()) {
      throw notLocal(url);
    }
    try {
      return checked(new URL(url));
    } catch (MalformedURLException e) {
      throw new SettingsException(url, "cannot be opened: " + e.getMessage());
    }
  }

  private static SettingsFile checked(URL url) {
    if (!LOCAL.matcher(url.toString()).matches()) {
      throw notLocal(url.toString());
    }
    return describe(url);
  }

  private static SettingsFile describe(URL url) {
    if (!url.getProtocol().equals("file")) {
      return new SettingsFile(url, url.toString());
    }
    Path path;
    try {
      path = Path.of(url.toURI());
    } catch (URISyntaxException | IllegalArgumentException e) {
      return new SettingsFile(url, url.toString());
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new SettingsException(path.toString(), "is not a regular file");
    }
    return new SettingsFile(url, path.toString());
  }

  static boolean hasExtension(String name) {
    return EXTENSIONS.stream().anyMatch(Formats.lowerCase(name)::endsWith);
  }

  private static String schemeOf(String uri) {
    Matcher matcher = SCHEME.matcher(uri);
    return matcher.matches() ? Formats.lowerCase(matcher.group(1)) : "";
  }

  private static SettingsException notLocal(String location) {
    return new SettingsException(
        location,
        "settings are never read over the network; use a classpath:, file: or jar: URI with no host");
  }
}
