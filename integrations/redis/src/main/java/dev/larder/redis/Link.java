package dev.larder.redis;

import io.lettuce.core.RedisChannelHandler;
import io.lettuce.core.RedisConnectionStateListener;
import io.lettuce.core.TrackingArgs;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.push.PushMessage;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.protocol.RedisCommand;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One connection, from its opening to its loss. It is never reconnected: Lettuce would send the
 * unanswered commands again, which can apply a write twice, and the server would have forgotten
 * which keys to report.
 *
 * <p>The server reports the first change to each key read here, in order with its replies. So the
 * answer to a ping proves that every change made before the ping was sent has been heard of.
 */
final class Link {
  static final int BEATS_PER_TIMEOUT = 4;

  private final StatefulRedisConnection<byte[], byte[]> connection;
  private final Server server;
  private final Coherence coherence;
  private final Map<ByteBuffer, Integer> muted = new ConcurrentHashMap<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private final AtomicInteger silentBeats = new AtomicInteger();

  Link(StatefulRedisConnection<byte[], byte[]> connection, Server server, Coherence coherence) {
    this.connection = connection;
    this.server = server;
    this.coherence = coherence;
  }

  /** Asks the server to report changes, and completes when the link may be used. */
  CompletableFuture<Link> start() {
    coherence.opened(this);
    connection.addListener(this::onPush);
    connection.addListener(
        new RedisConnectionStateListener() {
          @Override
          public void onRedisDisconnected(RedisChannelHandler<?, ?> handler) {
            close();
          }
        });
    // Not NOLOOP: with it, Redis also keeps quiet about keys that it evicts while serving this
    // connection, and then stops tracking them.
    return connection
        .async()
        .clientTracking(TrackingArgs.Builder.enabled())
        .toCompletableFuture()
        .whenComplete(
            (ok, failure) -> {
              if (failure != null) {
                close();
              }
            })
        .thenApply(ok -> this);
  }

  Server server() {
    return server;
  }

  boolean isOpen() {
    return !closed.get();
  }

  void send(List<RedisCommand<byte[], byte[], ?>> commands) {
    connection.dispatch(commands);
  }

  /** Pings, or gives up on a server that has not answered the last ping for a whole timeout. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed ping shows as silence.
  void beat() {
    int silent = silentBeats.getAndIncrement();
    if (silent == 0) {
      long sent = System.nanoTime();
      connection
          .async()
          .ping()
          .thenRun(
              () -> {
                silentBeats.set(0);
                coherence.heard(this, sent);
              });
    } else if (silent >= BEATS_PER_TIMEOUT) {
      server.fail(server.silence());
      close();
    }
  }

  /** Ignores reports about a key until {@link #unmute}, whose caller must then check the key. */
  void mute(byte[] key) {
    muted.merge(ByteBuffer.wrap(key), 1, Integer::sum);
  }

  void unmute(byte[] key) {
    muted.computeIfPresent(ByteBuffer.wrap(key), (k, count) -> count == 1 ? null : count - 1);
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

  private void onPush(PushMessage message) {
    if (!message.getType().equals("invalidate")) {
      return;
    }
    if (message.getContent(ByteArrayCodec.INSTANCE::decodeKey).get(1) instanceof List<?> keys) {
      for (Object key : keys) {
        if (key instanceof byte[] bytes && !muted.containsKey(ByteBuffer.wrap(bytes))) {
          coherence.changed(bytes);
        }
      }
    } else {
      coherence.changedAll(); // A database was flushed.
    }
  }
}
