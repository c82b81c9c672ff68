package dev.larder.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.lettuce.core.SslOptions;
import java.io.File;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A parsed {@code redis.uri}. Lettuce's own parser quotes the URI when it refuses one, and takes
 * part of a password with a slash in it for the host. No message from here quotes the text.
 */
final class RedisLocation {
  private static final Pattern URI =
      Pattern.compile(
          "(?i)(?<scheme>rediss?)(?<sentinel>-sentinel)?://(?:(?<credentials>.*)@)?"
              + "(?<hosts>[^/?@#]+)(?:/(?<database>\\d{1,9})?)?"
              + "(?:\\?(?<query>[^@]*?))??(?:#(?<master>[^@#/?&]+))?");
  private static final Pattern HOST =
      Pattern.compile("(?:\\[(?<v6>[\\p{XDigit}:.]+)]|(?<name>[\\w.-]+))(?::(?<port>\\d{1,5}))?");
  private static final Set<String> TLS_FILES = Set.of("cacert", "cert", "key");
  private static final Set<String> SENTINEL_LOGIN = Set.of("sentinel-user", "sentinel-password");

  private final List<Address> seeds = new ArrayList<>();
  private final Map<String, File> tlsFiles = new HashMap<>();
  private final boolean tls;
  private final int database;
  private final Credentials credentials;
  private final Map<String, String> sentinelLogin = new HashMap<>();
  private final String masterName;

  private RedisLocation(Matcher uri) {
    tls = uri.group("scheme").equalsIgnoreCase("rediss");
    database = uri.group("database") == null ? 0 : Integer.parseInt(uri.group("database"));
    String login = requireNonNullElse(uri.group("credentials"), "");
    if (login.matches("(?i).*[?&]sentinel-(user|password)=.*")) {
      throw new IllegalArgumentException("redis.uri has an @ in a parameter: write it as %40");
    }
    int colon = login.indexOf(':');
    credentials =
        new Credentials(
            decode(login.substring(0, Math.max(colon, 0))), decode(login.substring(colon + 1)));
    boolean sentinel = uri.group("sentinel") != null;
    String query = uri.group("query");
    String fragment = uri.group("master");
    if (sentinel && fragment == null) {
      throw new IllegalArgumentException(
          "redis.uri names Sentinels, so it has to end in #master, the name under which they watch"
              + " the master. In a .conf file, put the URI in quotes");
    } else if (!sentinel && fragment != null) {
      if (query == null) {
        throw new IllegalArgumentException(
            "redis.uri ends in #master, which needs the scheme redis-sentinel://");
      }
      query += "#" + fragment; // It is part of a file's name.
    }
    masterName = sentinel ? decode(fragment) : "";
    for (String host : uri.group("hosts").split(",", -1)) {
      seeds.add(address(host, sentinel ? 26_379 : 6379));
    }
    readQuery(query);
  }

  /** Parses the text, or throws an {@link IllegalArgumentException} that says what is wrong. */
  static RedisLocation parse(String text) {
    Matcher uri = URI.matcher(text.strip());
    if (!uri.matches()) {
      throw malformed();
    }
    return new RedisLocation(uri);
  }

  List<Address> seeds() {
    return List.copyOf(seeds);
  }

  boolean usesTls() {
    return tls;
  }

  int database() {
    return database;
  }

  /** Returns those for the servers that hold the data. */
  Credentials credentials() {
    return credentials;
  }

  Credentials sentinelCredentials() {
    return new Credentials(
        sentinelLogin.getOrDefault("sentinel-user", ""),
        sentinelLogin.getOrDefault("sentinel-password", ""));
  }

  /** Returns whether the seeds are Sentinels. */
  boolean hasSentinels() {
    return !masterName.isEmpty();
  }

  boolean isSentinel(Address server) {
    return hasSentinels() && seeds.contains(server);
  }

  String masterName() {
    return masterName;
  }

  SslOptions sslOptions() {
    SslOptions.Builder options = SslOptions.builder().jdkSslProvider();
    File authority = tlsFiles.get("cacert");
    if (authority != null) {
      options.trustManager(authority);
    }
    File certificate = tlsFiles.get("cert");
    File key = tlsFiles.get("key");
    if (certificate != null && key != null) {
      options.keyManager(certificate, key, null);
    }
    return options.build();
  }

  private void readQuery(@Nullable String query) {
    if (query == null || query.isEmpty()) {
      return;
    }
    for (String parameter : query.split("&", -1)) {
      int equals = parameter.indexOf('=');
      String name = parameter.substring(0, Math.max(equals, 0)).toLowerCase(Locale.ROOT);
      if (hasSentinels() && SENTINEL_LOGIN.contains(name)) {
        sentinelLogin.put(name, decode(parameter.substring(equals + 1)));
        continue;
      }
      if (!TLS_FILES.contains(name)) {
        throw new IllegalArgumentException(
            "redis.uri has a parameter other than cacert, cert and key, and with Sentinels"
                + " sentinel-user and sentinel-password");
      }
      if (!tls) {
        throw new IllegalArgumentException(
            "redis.uri has the parameter " + name + ", which needs the scheme rediss://");
      }
      File file = new File(decode(parameter.substring(equals + 1)));
      if (!file.isFile() || !file.canRead()) {
        throw new IllegalArgumentException(
            "the parameter " + name + " of redis.uri names no readable file");
      }
      tlsFiles.put(name, file);
    }
    if (tlsFiles.containsKey("cert") != tlsFiles.containsKey("key")) {
      throw new IllegalArgumentException("redis.uri needs both cert and key, or neither");
    }
  }

  private static Address address(String text, int defaultPort) {
    Matcher host = HOST.matcher(text);
    if (!host.matches()) {
      throw malformed();
    }
    int port = host.group("port") == null ? defaultPort : Integer.parseInt(host.group("port"));
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException("redis.uri has a port outside 1 to 65535");
    }
    return new Address(host.group("v6") == null ? host.group("name") : host.group("v6"), port);
  }

  @SuppressWarnings("UnusedException") // Its message quotes part of the password.
  private static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("redis.uri has a stray percent sign: write it as %25");
    }
  }

  private static IllegalArgumentException malformed() {
    return new IllegalArgumentException(
        "redis.uri is not of the form"
            + " redis[s][-sentinel]://[[user]:password@]host[:port][,host[:port]...][/database]"
            + "[#master]");
  }
}
