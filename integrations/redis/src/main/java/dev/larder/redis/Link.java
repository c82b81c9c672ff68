package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;

import io.lettuce.core.RedisChannelHandler;
import io.lettuce.core.RedisConnectionStateListener;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.output.CommandOutput;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import io.lettuce.core.protocol.RedisCommand;
import io.lettuce.core.sentinel.RedisSentinelAsyncCommandsImpl;
import io.lettuce.core.sentinel.api.async.RedisSentinelAsyncCommands;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One connection, from its opening to its loss. It is never reconnected: Lettuce would send the
 * unanswered commands again, which can apply a write twice, and the server would have forgotten
 * which keys to report.
 *
 * <p>The server reports a change before it reads any command sent after that change. So the answer
 * to a ping proves that every change made before the ping was sent has been heard of.
 */
final class Link {
  static final int BEATS_PER_TIMEOUT = 4;

  private final StatefulRedisConnection<byte[], byte[]> connection;
  private final Server server;
  private final Coherence coherence;
  private final Tracking tracking;
  private final AtomicBoolean closed = new AtomicBoolean();
  private final AtomicInteger silentBeats = new AtomicInteger();
  private volatile String mode = "";

  Link(StatefulRedisConnection<byte[], byte[]> connection, Server server, Coherence coherence) {
    this.connection = connection;
    this.server = server;
    this.coherence = coherence;
    this.tracking = new Tracking(this, coherence);
  }

  /** Completes when the link may be used. The heartbeat ends a handshake that is not answered. */
  CompletableFuture<Link> start(RedisLocation location) {
    coherence.opened(this);
    connection.addListener(tracking::onPush);
    connection.addListener(
        new RedisConnectionStateListener() {
          @Override
          public void onRedisDisconnected(RedisChannelHandler<?, ?> handler) {
            close();
          }
        });
    return Handshake.perform(this, location)
        .whenComplete(
            (answer, failure) -> {
              if (failure == null) {
                mode = answer;
              } else {
                close();
              }
            })
        .thenApply(answer -> this);
  }

  Server server() {
    return server;
  }

  Tracking tracking() {
    return tracking;
  }

  boolean isOpen() {
    return !closed.get();
  }

  boolean leadsToClusterNode() {
    return mode.equals("cluster");
  }

  boolean leadsToSentinel() {
    return mode.equals("sentinel");
  }

  RedisSentinelAsyncCommands<byte[], byte[]> asSentinel() {
    return new RedisSentinelAsyncCommandsImpl<>(connection, BYTES);
  }

  void send(List<RedisCommand<byte[], byte[], ?>> commands) {
    connection.dispatch(commands);
  }

  /** Sends one command. */
  <T> CompletableFuture<T> call(
      CommandType type, CommandOutput<byte[], byte[], T> output, CommandArgs<byte[], byte[]> args) {
    Batch batch = new Batch(this);
    CompletableFuture<T> reply = batch.add(type, output, args);
    batch.send();
    return reply;
  }

  /** Completes once the server has answered: with whether it knows of the latest changes. */
  CompletableFuture<Boolean> ping() {
    return call(CommandType.PING, new StatusOutput<>(BYTES), args())
        .handle(
            (pong, thrown) -> {
              if (thrown == null) {
                return true;
              }
              String reply = RedisFailure.errorReply(thrown);
              if (reply.isEmpty()) {
                throw RedisFailure.of(server.address(), thrown);
              }
              // A server that cannot save refuses pings as it does writes, and reports as ever.
              return reply.startsWith("MISCONF") || reply.startsWith("NOPERM");
            });
  }

  /** Pings, or gives up on a server that has not answered the last ping for a whole timeout. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed ping shows as silence.
  void beat() {
    int silent = silentBeats.getAndIncrement();
    if (silent == 0) {
      long sent = System.nanoTime();
      tracking.forgetOldWrites();
      ping()
          .thenAccept(
              current -> {
                silentBeats.set(0);
                if (current) {
                  tracking.checked().thenRun(() -> coherence.heard(this, sent));
                }
              });
    } else if (silent >= BEATS_PER_TIMEOUT) {
      server.fail(server.silence());
      close();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the socket to go.
  void close() {
    if (closed.compareAndSet(false, true)) {
      coherence.lost(this);
      // Lettuce logs a warning if it has begun to close the connection itself.
      if (!(connection instanceof RedisChannelHandler<?, ?> handler && handler.isClosed())) {
        connection.closeAsync();
      }
    }
  }
}
