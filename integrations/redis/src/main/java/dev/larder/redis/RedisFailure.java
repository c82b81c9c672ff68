package dev.larder.redis;

import io.lettuce.core.RedisCommandExecutionException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why Redis could not do something, in words that name the server and no secret. */
final class RedisFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean refusal;

  RedisFailure(String message, @Nullable Throwable cause) {
    this(message, cause, false);
  }

  private RedisFailure(String message, @Nullable Throwable cause, boolean refusal) {
    super(message, cause);
    this.refusal = refusal;
  }

  /** Returns a failure for which the settings are to blame. */
  static RedisFailure refusal(String message) {
    return new RedisFailure(message, null, true);
  }

  static RedisFailure silence(Address server, Duration timeout) {
    return new RedisFailure(
        server + " did not answer within " + timeout.toMillis() + " ms (redis.timeout)", null);
  }

  static RedisFailure of(Address server, Throwable thrown) {
    Throwable cause = unwrap(thrown);
    if (cause instanceof RedisFailure known) {
      return known;
    }
    Throwable root = cause;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String reason = Objects.requireNonNullElse(root.getMessage(), "the connection was closed");
    return new RedisFailure(server + ": " + reason, cause);
  }

  /** Returns the error that the server replied with, or "" if the failure is of another kind. */
  static String errorReply(Throwable thrown) {
    for (Throwable t = thrown; t != null; t = t.getCause()) {
      if (t instanceof RedisCommandExecutionException) {
        return Objects.requireNonNullElse(t.getMessage(), "");
      }
    }
    return "";
  }

  static boolean isAboutCertificate(Throwable thrown) {
    return hasCause(thrown, GeneralSecurityException.class);
  }

  /** Returns whether the settings are at fault, so that waiting for the server would not help. */
  boolean isRefusal() {
    if (refusal || isAboutCertificate(this) || hasCause(this, IllegalArgumentException.class)) {
      return true;
    }
    String reply = errorReply(this);
    return !reply.isEmpty()
        && !reply.startsWith("LOADING")
        && !reply.startsWith("BUSY")
        && !reply.startsWith("CLUSTERDOWN")
        && !reply.startsWith("ERR max number of clients");
  }

  private static boolean hasCause(Throwable thrown, Class<? extends Throwable> kind) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).anyMatch(kind::isInstance);
  }

  private static Throwable unwrap(Throwable thrown) {
    Throwable cause = thrown.getCause();
    boolean wrapper = thrown instanceof CompletionException || thrown instanceof ExecutionException;
    return wrapper && cause != null ? unwrap(cause) : thrown;
  }
}
