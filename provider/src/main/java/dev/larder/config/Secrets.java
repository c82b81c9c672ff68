package dev.larder.config;

import java.util.regex.Pattern;

/** Keeps the credentials in URIs out of messages, logs and JMX. */
final class Secrets {
  private static final Pattern USER_INFO = Pattern.compile("//.*@");
  private static final Pattern PASSWORD = Pattern.compile("(?i)(password=)\\S*");
  private static final Pattern SCHEME = Pattern.compile("^[A-Za-z][A-Za-z0-9+.-]*://");

  private Secrets() {}

  /** Returns the URI with its scheme, hosts and path only. */
  static String hideInUri(String uri) {
    var scheme = SCHEME.matcher(uri);
    if (!scheme.find()) {
      return "***";
    }
    int at = uri.lastIndexOf('@');
    int query = uri.indexOf('?');
    if (query >= 0 && query < at) {
      // Either the password holds a '?' or the query holds an '@': no part is known to be safe.
      return scheme.group() + "***";
    }
    String hosts = uri.substring(Math.max(at + 1, scheme.end()), query < 0 ? uri.length() : query);
    return scheme.group() + (at < 0 ? "" : "***@") + hosts + (query < 0 ? "" : "?***");
  }

  /** Returns the text, cut to a readable length, without what looks like credentials. */
  static String hideInText(String text) {
    int limit = 2_000;
    String head = text;
    if (text.length() > limit) {
      // A URI that the cut goes through has lost the '@' that marks its credentials.
      head = text.substring(0, limit).replaceFirst("(?s)://.*", "://") + "...";
    }
    return USER_INFO.matcher(PASSWORD.matcher(head).replaceAll("$1***@")).replaceAll("//***@");
  }
}
