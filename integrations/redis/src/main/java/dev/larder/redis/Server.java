package dev.larder.redis;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.codec.ByteArrayCodec;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One Redis server, and the link to it, which is made anew whenever it is lost.
 *
 * <p>Once the server has failed, callers stop waiting for it until it is back. Otherwise threads
 * that queue for one key would each spend a whole timeout in turn.
 */
final class Server {
  private static final System.Logger LOG = System.getLogger(Server.class.getName());

  /** The least time between attempts, and the most that callers give one to a failing server. */
  private static final long RETRY_NANOS = MILLISECONDS.toNanos(100);

  private final Address address;
  private final RedisClient client;
  private final RedisURI uri;
  private final Coherence coherence;
  private volatile @Nullable Link link;
  private volatile @Nullable RedisFailure failure;
  private volatile long attemptStarted;
  private @Nullable CompletableFuture<Link> attempt;

  Server(Address address, RedisClient client, RedisURI uri, Coherence coherence) {
    this.address = address;
    this.client = client;
    this.uri = uri;
    this.coherence = coherence;
  }

  Address address() {
    return address;
  }

  boolean isFailing() {
    return failure != null;
  }

  @Nullable Link linkIfOpen() {
    Link current = link;
    return current != null && current.isOpen() ? current : null;
  }

  /** Returns the link, connecting if need be, by a deadline on {@link System#nanoTime}. */
  Link link(long deadline) {
    Link current = linkIfOpen();
    if (current != null) {
      return current;
    }
    return await(connect(), isFailing() ? attemptStarted + RETRY_NANOS : deadline);
  }

  synchronized CompletableFuture<Link> connect() {
    Link current = linkIfOpen();
    if (current != null) {
      return CompletableFuture.completedFuture(current);
    }
    if (attempt == null || isSpent(attempt)) {
      attemptStarted = System.nanoTime();
      attempt = open().whenComplete(this::attempted);
    }
    return attempt;
  }

  /** Waits for this server's answer. */
  <T> T await(Future<T> answer, long deadline) {
    try {
      return answer.get(deadline - System.nanoTime(), NANOSECONDS);
    } catch (ExecutionException | CancellationException e) {
      throw RedisFailure.of(address, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RedisFailure("interrupted while waiting for " + address, e);
    } catch (TimeoutException e) {
      RedisFailure known = failure;
      throw known != null ? known : giveUp();
    }
  }

  RedisFailure silence() {
    return new RedisFailure(
        address + " did not answer within " + uri.getTimeout().toMillis() + " ms (redis.timeout)",
        null);
  }

  /** Marks the server as failing, and says so in the log once for each outage. */
  void fail(RedisFailure cause) {
    if (failure == null) {
      LOG.log(WARNING, "Redis is unavailable: {0}", cause.getMessage());
    }
    failure = cause;
  }

  private RedisFailure giveUp() {
    RedisFailure cause = silence();
    fail(cause);
    Link current = link;
    if (current != null) {
      current.close();
    }
    return cause;
  }

  private boolean isSpent(CompletableFuture<Link> last) {
    return last.isCompletedExceptionally()
        ? System.nanoTime() - attemptStarted >= RETRY_NANOS
        : last.isDone();
  }

  private CompletableFuture<Link> open() {
    try {
      return client
          .connectAsync(ByteArrayCodec.INSTANCE, uri)
          .toCompletableFuture()
          .thenCompose(connection -> new Link(connection, this, coherence).start());
    } catch (RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private void attempted(Link opened, @Nullable Throwable thrown) {
    if (thrown != null) {
      fail(RedisFailure.of(address, thrown));
      return;
    }
    if (failure != null) {
      LOG.log(INFO, "Redis at {0} is available again", address);
    }
    failure = null;
    link = opened;
  }
}
