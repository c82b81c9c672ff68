package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.output.ArrayOutput;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The first commands on a connection: protocol, credentials and database.
 *
 * <p>A server quotes the arguments of a command that it does not know, and Lettuce logs replies. So
 * the password is sent only once {@code HELLO} has been answered without it, and no reply to it is
 * passed on as it came.
 */
final class Handshake {
  private Handshake() {}

  /** Completes with the server's mode: {@code standalone}, {@code cluster} or {@code sentinel}. */
  static CompletableFuture<String> perform(Link link, RedisLocation location) {
    boolean sentinel = location.isSentinel(link.server().address());
    Credentials own = sentinel ? location.sentinelCredentials() : location.credentials();
    // A Sentinel that asks for credentials, and has none of its own, is given the servers'.
    Credentials ifAsked = own.isEmpty() ? location.credentials() : own;
    CompletableFuture<String> anonymous = hello(link, args().add(3));
    return anonymous
        .handle((mode, thrown) -> Optional.ofNullable(thrown))
        .thenCompose(
            failure ->
                failure.isPresent()
                    ? refused(link, ifAsked, failure.orElseThrow())
                    : own.isEmpty() ? anonymous : authenticate(link, own))
        .thenCompose(
            mode ->
                sentinel || location.database() == 0
                    ? CompletableFuture.completedFuture(mode)
                    : link.call(
                            CommandType.SELECT,
                            new StatusOutput<>(BYTES),
                            args().add(location.database()))
                        .thenApply(ok -> mode));
  }

  private static CompletableFuture<String> refused(
      Link link, Credentials credentials, Throwable thrown) {
    String reply = RedisFailure.errorReply(thrown);
    if (reply.startsWith("NOAUTH") && !credentials.isEmpty()) {
      return authenticate(link, credentials);
    }
    if (reply.startsWith("ERR unknown command") || reply.startsWith("NOPROTO")) {
      throw lacksHello(link);
    }
    return CompletableFuture.failedFuture(thrown);
  }

  private static CompletableFuture<String> authenticate(Link link, Credentials credentials) {
    String user = credentials.user().isEmpty() ? "default" : credentials.user();
    byte[] password = credentials.password().getBytes(UTF_8);
    return hello(link, args().add(3).add("AUTH").add(user.getBytes(UTF_8)).add(password))
        .exceptionallyCompose(
            thrown -> {
              String reply = RedisFailure.errorReply(thrown);
              if (reply.startsWith("NOAUTH")) {
                throw lacksHello(link); // Valkey asks for a password before it looks a command up.
              }
              String code = reply.replaceFirst("(?s)[^A-Z].*", "");
              return CompletableFuture.failedFuture(
                  reply.isEmpty()
                      ? thrown
                      : new RedisCommandExecutionException(
                          code + " the user name and password were not accepted"));
            });
  }

  private static RedisFailure lacksHello(Link link) {
    return RedisFailure.refusal(
        link.server().address()
            + " does not take HELLO 3. Larder needs that command, which came with Redis 6");
  }

  private static CompletableFuture<String> hello(Link link, CommandArgs<byte[], byte[]> args) {
    return link.call(CommandType.HELLO, new ArrayOutput<>(BYTES), args)
        .thenApply(
            reply -> {
              List<String> fields = reply.stream().map(Batch::text).toList();
              return fields.contains("mode")
                  ? fields.get(fields.indexOf("mode") + 1)
                  : "standalone";
            });
  }
}
