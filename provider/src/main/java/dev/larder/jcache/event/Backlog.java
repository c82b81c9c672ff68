package dev.larder.jcache.event;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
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
  /**
   * How much one backlog may hold, how much all may hold together, and how long a writer waits for
   * a listener that is stuck.
   */
  record Limits(long maxBytes, long maxTotalBytes, long patienceNanos, AtomicLong totalBytes) {
    private static final long HEAP = Runtime.getRuntime().maxMemory();

    /** Static, because all listeners in a JVM fill the one heap. */
    static final Limits DEFAULT =
        new Limits(HEAP / 32, HEAP / 16, SECONDS.toNanos(10), new AtomicLong());
  }

  private static final long CLOSE_WAIT_NANOS = SECONDS.toNanos(2);

  /** After this long a listener gives its thread up, in case others are queued for one. */
  private static final long TURN_NANOS = MILLISECONDS.toNanos(100);

  /** Ends the search for a cycle, which may meet one that is just being broken. */
  private static final int LONGEST_CYCLE = 64;

  /** The backlog whose listener this thread is running. */
  private static final ThreadLocal<@Nullable Backlog<?>> DELIVERING = new ThreadLocal<>();

  private record Waiting<T>(T event, long bytes) {}

  private final String cacheName;
  private final Consumer<T> listener;
  private final ToLongFunction<T> weigher;
  private final Executor executor;
  private final Limits limits;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition relieved = lock.newCondition();
  private final ArrayDeque<Waiting<T>> queue = new ArrayDeque<>();
  private volatile boolean behind;
  private volatile long bytes;
  private volatile long lastProgress;

  /** The backlog in which this one's listener, as a writer, is waiting for room. */
  private volatile @Nullable Backlog<?> awaited;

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

  void add(T event) {
    // A listener that keeps up has nothing waiting, and so costs no weighing.
    long weight = behind ? weigher.applyAsLong(event) : 0;
    lock.lock();
    try {
      if (closed) {
        return;
      }
      if (stuck) {
        dropped++;
      } else {
        queue.add(new Waiting<>(event, weight));
        account(weight);
      }
      if (!scheduled) {
        schedule();
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Holds a writer back while the backlog is full, unless the writer is a listener that this one is
   * itself waiting for. Keeps the interrupt flag.
   */
  void awaitRoom() {
    if (!isFull()) {
      return;
    }
    Backlog<?> own = DELIVERING.get();
    try {
      if (own != null) {
        own.awaited = this;
      }
      if ((own == null || !leadsTo(own)) && !outwaitListener()) {
        warn("is stuck; it will miss events until it returns");
      }
    } finally {
      if (own != null) {
        own.awaited = null;
      }
    }
  }

  /** Gives a listener that is moving a moment to hear what is waiting, and drops the rest. */
  void close() {
    long missed;
    lock.lock();
    try {
      closed = true;
      boolean moving =
          DELIVERING.get() != this && System.nanoTime() - lastProgress < CLOSE_WAIT_NANOS;
      for (long wait = moving ? CLOSE_WAIT_NANOS : 0; scheduled && wait > 0; ) {
        wait = relieved.awaitNanos(wait);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      missed = queue.size() + dropped;
      discard();
      lock.unlock();
    }
    if (missed > 0) {
      warn("was closed with " + missed + " events unheard");
    }
  }

  private boolean isFull() {
    long held = bytes;
    return held > limits.maxBytes || (held > 0 && limits.totalBytes.get() > limits.maxTotalBytes);
  }

  private boolean leadsTo(Backlog<?> target) {
    Backlog<?> backlog = this;
    for (int step = 0; backlog != null && backlog != target && step < LONGEST_CYCLE; step++) {
      backlog = backlog.awaited;
    }
    return backlog == target;
  }

  /** Waits for room. Returns false to the one writer who finds that the listener is stuck. */
  private boolean outwaitListener() {
    long began = System.nanoTime();
    boolean interrupted = false;
    lock.lock();
    try {
      while (isFull() && !stuck) {
        long now = System.nanoTime();
        long patience = limits.patienceNanos - Math.min(now - began, now - lastProgress);
        if (patience <= 0) {
          stuck = true;
          relieved.signalAll();
          return false;
        }
        try {
          long unused = relieved.awaitNanos(patience);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      return true;
    } finally {
      lock.unlock();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** If no thread can be started, the next event tries again. */
  private void schedule() {
    scheduled = false;
    lastProgress = System.nanoTime();
    try {
      executor.execute(this::takeTurn);
      scheduled = true;
    } catch (RejectedExecutionException managerClosed) {
      discard();
    }
  }

  private void discard() {
    queue.clear();
    dropped = 0;
    account(-bytes);
    relieved.signalAll();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock alone.
  private void account(long change) {
    behind = !queue.isEmpty();
    if (change != 0) {
      bytes += change;
      limits.totalBytes.addAndGet(change);
    }
  }

  private void takeTurn() {
    boolean drained = false;
    try {
      DELIVERING.set(this);
      drained = deliverUntil(System.nanoTime() + TURN_NANOS);
    } finally {
      DELIVERING.remove();
      if (!drained) {
        lock.lock();
        try {
          schedule();
        } finally {
          lock.unlock();
        }
      }
    }
  }

  /** Returns whether it ran out of events before it ran out of time. */
  private boolean deliverUntil(long end) {
    do {
      T event = next();
      if (event == null) {
        return true;
      }
      listener.accept(event);
      // An interrupt meant for one call must not fail the next.
      Thread.interrupted();
      lastProgress = System.nanoTime();
    } while (end - lastProgress > 0);
    return false;
  }

  private @Nullable T next() {
    long missed;
    Waiting<T> next;
    lock.lock();
    try {
      missed = dropped;
      dropped = 0;
      stuck = false;
      next = queue.poll();
      scheduled = next != null;
      account(next == null ? 0 : -next.bytes);
      if (!isFull()) {
        relieved.signalAll();
      }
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
