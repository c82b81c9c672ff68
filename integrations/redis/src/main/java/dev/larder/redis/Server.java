package dev.larder.redis;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One Redis server or Sentinel, and the link to it, which is made anew whenever it is lost.
 *
 * <p>Once the server has failed, callers fail at once until an attempt in the background has
 * reached it. Otherwise each would spend a whole timeout, and those that queue for a key in turn.
 */
final class Server {
  private static final System.Logger LOG = System.getLogger(Server.class.getName());

  /** The least time between attempts. */
  static final long RETRY_NANOS = MILLISECONDS.toNanos(100);

  private final Address address;
  private final Connector connector;
  private final Coherence coherence;
  private volatile @Nullable Link link;
  private volatile @Nullable RedisFailure failure;
  private long attemptStarted;
  private @Nullable CompletableFuture<Link> attempt;

  Server(Address address, Connector connector, Coherence coherence) {
    this.address = address;
    this.connector = connector;
    this.coherence = coherence;
  }

  Address address() {
    return address;
  }

  /** Returns why the server is taken to be away, or null if it is not. */
  @Nullable RedisFailure failure() {
    return linkIfOpen() == null ? failure : null;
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
    RedisFailure known = failure;
    if (known != null) {
      throw known;
    }
    return await(connect(), deadline);
  }

  synchronized CompletableFuture<Link> connect() {
    Link current = linkIfOpen();
    if (current != null) {
      return CompletableFuture.completedFuture(current);
    }
    if (attempt == null || isSpent(attempt)) {
      attemptStarted = System.nanoTime();
      attempt =
          connector
              .connect(address)
              .thenCompose(opened -> new Link(opened, this, coherence).start(connector.location()))
              .whenComplete(this::attempted);
    }
    return attempt;
  }

  /** Waits for this server's answer. */
  <T> T await(Future<T> answer, long deadline) {
    try {
      return Waiting.until(deadline, answer, address);
    } catch (TimeoutException e) {
      RedisFailure known = failure();
      throw known != null ? known : giveUp();
    }
  }

  RedisFailure silence() {
    return RedisFailure.silence(address, connector.timeout());
  }

  /** Marks the server as failing, and says so in the log once for each outage. */
  void fail(RedisFailure cause) {
    if (failure == null && !connector.scheduler().isShuttingDown()) {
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

  private void attempted(Link opened, @Nullable Throwable thrown) {
    if (thrown != null) {
      fail(RedisFailure.of(address, thrown));
      return;
    }
    if (failure != null) {
      LOG.log(INFO, "Redis at {0} is available again", address);
    }
    link = opened;
    failure = null;
  }
}
