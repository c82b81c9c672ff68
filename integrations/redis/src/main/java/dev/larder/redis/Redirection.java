package dev.larder.redis;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cluster node's answer that another has the key.
 *
 * @param moved false if the slot is still on its way there
 */
record Redirection(boolean moved, Address target) {
  private static final Pattern REPLY = Pattern.compile("(MOVED|ASK) \\d+ (.*):(\\d+)");

  /** Reads an error reply, and returns null if it is of another kind. */
  static @Nullable Redirection in(String reply, Address source) {
    Matcher parts = REPLY.matcher(reply);
    if (!parts.matches()) {
      return null;
    }
    return new Redirection(
        parts.group(1).equals("MOVED"),
        source.peer(parts.group(2), Integer.parseInt(parts.group(3))));
  }
}
