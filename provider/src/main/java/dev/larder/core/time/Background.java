package dev.larder.core.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.ref.WeakReference;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A manager's clock and threads. Each kind of work has a pool of its own, so that a stalled
 * database holds up no event. Once closed, the pools reject their tasks.
 */
public final class Background implements Time {
  private static final int LOADING_THREADS = 64;
  private static final int CALLBACK_THREADS = 64;
  private static final int LEVEL_THREADS = 32;
  private static final int TIMED_LOAD_THREADS = 256;
  private static final long CLOSE_WAIT_NANOS = SECONDS.toNanos(2);

  private final LongSupplier clock;
  private final long origin;

  /** The timer does not run on the clock, which may jump, so an alarm looks again this often. */
  private final long longestWait;

  private final Threads threads;
  private final ScheduledThreadPoolExecutor timer;
  private final ThreadPoolExecutor loads;
  private final ThreadPoolExecutor callbacks;
  private final ThreadPoolExecutor levels;
  private final ThreadPoolExecutor timedLoads;
  private final Semaphore spareLoaders = new Semaphore(LOADING_THREADS / 2);

  public Background(ClassLoader classLoader) {
    this(classLoader, ElapsedClock.SYSTEM, MINUTES.toNanos(1));
  }

  /** Goes by a clock of nanoseconds from any origin, such as a test's. */
  public Background(ClassLoader classLoader, LongSupplier nanos) {
    this(classLoader, nanos, MILLISECONDS.toNanos(20));
  }

  private Background(ClassLoader classLoader, LongSupplier clock, long longestWait) {
    this.clock = clock;
    this.longestWait = longestWait;
    origin = clock.getAsLong() - 1;
    threads = new Threads(classLoader);
    timer = threads.timer("timer");
    loads = threads.queueing("loader", LOADING_THREADS);
    callbacks = threads.queueing("events", CALLBACK_THREADS);
    levels = threads.queueing("level", LEVEL_THREADS);
    timedLoads = threads.immediate("timed-load", TIMED_LOAD_THREADS);
  }

  /** Returns these threads with another clock. */
  public Time on(LongSupplier nanos) {
    long start = nanos.getAsLong() - 1;
    return new Time() {
      @Override
      public long now() {
        return Math.max(1, nanos.getAsLong() - start);
      }

      @Override
      public Alarm at(long time, Runnable task) {
        return new Ringer(this, MILLISECONDS.toNanos(20), time, task).set();
      }
    };
  }

  /** Runs {@code loadAll} and refreshes. */
  public Executor loads() {
    return loads;
  }

  /**
   * Returns the permits that a cache needs for each thread of {@link #loads} but its first. The
   * other half of that pool is thus left for caches that have none yet.
   */
  public Semaphore spareLoaders() {
    return spareLoaders;
  }

  /** Runs asynchronous listeners and expiry. */
  public Executor callbacks() {
    return callbacks;
  }

  /** Uses a second level for callers that must not block. */
  public Executor levels() {
    return levels;
  }

  /** Runs loads whose callers must be free to stop waiting. It rejects rather than queues. */
  public Executor timedLoads() {
    return timedLoads;
  }

  @Override
  public long now() {
    return Math.max(1, clock.getAsLong() - origin);
  }

  @Override
  public Alarm at(long time, Runnable task) {
    return new Ringer(this, longestWait, time, task).set();
  }

  /**
   * Runs a task on {@link #levels} after a real delay, whatever the clock says.
   *
   * @throws RejectedExecutionException if this is closed
   */
  public Alarm after(long nanos, Runnable task) {
    Future<?> future = timer.schedule(() -> levels.execute(task), nanos, NANOSECONDS);
    return () -> future.cancel(false);
  }

  /**
   * Interrupts the threads and waits briefly for them to end. Tasks that had not begun and that
   * someone may wait for are run here, to find their caches closed.
   */
  public void close() {
    Thread self = Thread.currentThread();
    boolean interrupted = Thread.interrupted();
    timer.shutdownNow();
    callbacks.shutdownNow();
    timedLoads.shutdownNow();
    levels.shutdownNow().forEach(Runnable::run);
    loads.shutdownNow().forEach(Runnable::run);
    // One of these threads may be the one that closes, and has just interrupted itself.
    interrupted |= Thread.interrupted() && !threads.started().contains(self);
    long giveUp = System.nanoTime() + CLOSE_WAIT_NANOS;
    try {
      for (Thread thread : threads.started()) {
        if (thread != self) {
          NANOSECONDS.timedJoin(thread, giveUp - System.nanoTime());
        }
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    threads.started().clear();
    if (interrupted) {
      self.interrupt();
    }
  }

  private final class Ringer implements Alarm, Runnable {
    private final WeakReference<Time> weakTime;
    private final long longestWait;
    private final long due;
    private final Runnable task;
    private volatile @Nullable Future<?> scheduled;
    private volatile boolean cancelled;

    Ringer(Time time, long longestWait, long due, Runnable task) {
      // An alarm must not go on looking at the clock of a cache that nobody has any more.
      this.weakTime = new WeakReference<>(time);
      this.longestWait = longestWait;
      this.due = due;
      this.task = task;
    }

    Alarm set() {
      Time time = weakTime.get();
      try {
        if (time != null) {
          scheduled = timer.schedule(this, Math.min(longestWait, due - time.now()), NANOSECONDS);
        }
      } catch (RejectedExecutionException closed) {
        cancelled = true;
      }
      return this;
    }

    @Override
    public void run() {
      Time time = weakTime.get();
      if (time == null || cancelled) {
        return;
      }
      if (time.now() < due) {
        set();
      } else {
        callbacks.execute(task);
      }
    }

    @Override
    public void cancel() {
      cancelled = true;
      Future<?> future = scheduled;
      if (future != null) {
        future.cancel(false);
      }
    }
  }
}
