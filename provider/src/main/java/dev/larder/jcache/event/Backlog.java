package dev.larder.jcache.event;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The events that an asynchronous listener has yet to hear, delivered in order by one thread at a
 * time.
 *
 * <p>It is bounded in bytes. Adding never waits, because the writer still holds its key, which the
 * listener may need; the writer waits for room afterwards. A listener that makes no progress for a
 * long time may never do so, and must not stop the cache: its events are dropped until it moves.
 */
final class Backlog<T> {
  /** How much a backlog may hold, and how long a writer waits for a listener that is stuck. */
  record Limits(long maxBytes, long patienceNanos) {
    static final Limits DEFAULT =
        new Limits(Runtime.getRuntime().maxMemory() / 32, SECONDS.toNanos(10));
  }

  /** A listener that keeps up has few events waiting, and those are not worth weighing. */
  private static final int UNWEIGHED = 8;

  private static final long CLOSE_WAIT_NANOS = SECONDS.toNanos(2);

  private record Waiting<T>(T event, long bytes) {}

  private final String cacheName;
  private final Consumer<T> listener;
  private final ToLongFunction<T> weigher;
  private final Executor executor;
  private final Limits limits;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition progress = lock.newCondition();
  private final ArrayDeque<Waiting<T>> queue = new ArrayDeque<>();
  private volatile int length;
  private volatile long bytes;
  private volatile @Nullable Thread deliverer;
  private boolean scheduled;
  private boolean stuck;
  private boolean closed;
  private long dropped;

  Backlog(
      String cacheName,
      Consumer<T> listener,
      ToLongFunction<T> weigher,
      Executor executor,
      Limits limits) {
    this.cacheName = cacheName;
    this.listener = listener;
    this.weigher = weigher;
    this.executor = executor;
    this.limits = limits;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock alone.
  void add(T event) {
    long weight = length < UNWEIGHED ? 0 : weigher.applyAsLong(event);
    lock.lock();
    try {
      if (closed || stuck) {
        dropped++;
        return;
      }
      queue.add(new Waiting<>(event, weight));
      length = queue.size();
      bytes += weight;
      if (!scheduled) {
        executor.execute(this::deliverAll);
        scheduled = true;
      }
    } catch (RejectedExecutionException managerClosed) {
      discard();
    } finally {
      lock.unlock();
    }
  }

  /** Holds a writer back while the backlog is over its bound. Keeps the interrupt flag. */
  void awaitRoom() {
    if (bytes <= limits.maxBytes || deliverer == Thread.currentThread()) {
      return;
    }
    boolean interrupted = false;
    boolean gaveUp = false;
    lock.lock();
    try {
      while (bytes > limits.maxBytes && !stuck) {
        try {
          gaveUp = progress.awaitNanos(limits.patienceNanos) <= 0 && !stuck;
          stuck |= gaveUp && bytes > limits.maxBytes;
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      gaveUp &= stuck;
    } finally {
      lock.unlock();
    }
    if (gaveUp) {
      warn("is stuck; it will miss events until it returns");
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Gives the listener a moment to hear what is waiting, and drops the rest. */
  void close() {
    int missed;
    lock.lock();
    try {
      closed = true;
      long wait = deliverer == Thread.currentThread() ? 0 : CLOSE_WAIT_NANOS;
      while (scheduled && wait > 0) {
        wait = progress.awaitNanos(wait);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      missed = queue.size();
      discard();
      lock.unlock();
    }
    if (missed > 0) {
      warn("was closed with " + missed + " events unheard");
    }
  }

  private void discard() {
    queue.clear();
    length = 0;
    bytes = 0;
    progress.signalAll();
  }

  private void deliverAll() {
    deliverer = Thread.currentThread();
    for (T event = next(); event != null; event = next()) {
      listener.accept(event);
      // An interrupt meant for one call must not fail the next.
      Thread.interrupted();
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock alone.
  private @Nullable T next() {
    long missed;
    Waiting<T> next;
    lock.lock();
    try {
      missed = stuck ? dropped : 0;
      stuck = false;
      dropped = 0;
      next = queue.poll();
      length = queue.size();
      if (next == null) {
        scheduled = false;
        deliverer = null;
      } else {
        bytes -= next.bytes;
      }
      progress.signalAll();
    } finally {
      lock.unlock();
    }
    if (missed > 0) {
      warn("missed " + missed + " events while it was stuck");
    }
    return next == null ? null : next.event;
  }

  private void warn(String what) {
    System.getLogger(Backlog.class.getName())
        .log(Level.WARNING, "An asynchronous listener of cache '" + cacheName + "' " + what);
  }
}
