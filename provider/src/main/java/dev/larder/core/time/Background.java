package dev.larder.core.time;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A manager's threads. None starts before it is needed, and each ends when it has been idle for a
 * while. Loads and callbacks have a pool each, so that a stalled database holds up no event.
 */
public final class Background implements Time {
  private static final int MAX_LOADING_THREADS = 32;
  private static final int MAX_CALLBACK_THREADS = 64;
  private static final long IDLE_SECONDS = 30;
  private static final long CLOSE_WAIT_NANOS = SECONDS.toNanos(2);
  private static final long ORIGIN = System.nanoTime() - 1;

  private final ClassLoader classLoader;
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private final ScheduledThreadPoolExecutor timer;
  private final Horizon horizon;
  private final ThreadPoolExecutor loads;
  private final ThreadPoolExecutor callbacks;

  public Background(ClassLoader classLoader) {
    this.classLoader = classLoader;
    timer = new ScheduledThreadPoolExecutor(1, threadsNamed("larder-timer-"));
    timer.setKeepAliveTime(IDLE_SECONDS, SECONDS);
    timer.allowCoreThreadTimeOut(true);
    timer.setRemoveOnCancelPolicy(true);
    horizon = new Horizon(this::now, this::onTimer);
    loads = elasticPool(MAX_LOADING_THREADS, threadsNamed("larder-loader-"));
    callbacks = elasticPool(MAX_CALLBACK_THREADS, threadsNamed("larder-events-"));
  }

  /** Runs {@code loadAll} and refreshes. Once closed, it rejects them. */
  public Executor loads() {
    return loads;
  }

  /** Runs asynchronous listeners and expiry. Once closed, it rejects them. */
  public Executor callbacks() {
    return callbacks;
  }

  @Override
  public long now() {
    return System.nanoTime() - ORIGIN;
  }

  @Override
  public boolean isFarOff(long time) {
    return horizon.isBeyond(time);
  }

  @Override
  public Alarm at(long time, Runnable task) {
    try {
      Future<?> future = timer.schedule(() -> callbacks.execute(task), time - now(), NANOSECONDS);
      return () -> future.cancel(false);
    } catch (RejectedExecutionException closed) {
      return () -> {};
    }
  }

  /**
   * Interrupts the threads and waits briefly for them to end. Loads that had not begun are run
   * here, to find their caches closed and tell whoever waits for them.
   */
  public void close() {
    Thread self = Thread.currentThread();
    boolean interrupted = Thread.interrupted();
    timer.shutdownNow();
    horizon.withdraw();
    callbacks.shutdownNow();
    loads.shutdownNow().forEach(Runnable::run);
    // One of these threads may be the one that closes, and has just interrupted itself.
    interrupted |= Thread.interrupted() && !threads.contains(self);
    long giveUp = now() + CLOSE_WAIT_NANOS;
    try {
      for (Thread thread : threads) {
        if (thread != self) {
          NANOSECONDS.timedJoin(thread, giveUp - now());
        }
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    threads.clear();
    if (interrupted) {
      self.interrupt();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The horizon's tasks deal with their own failure.
  private void onTimer(long delayNanos, Runnable task) {
    timer.schedule(task, delayNanos, NANOSECONDS);
  }

  private ThreadFactory threadsNamed(String prefix) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      // Inheriting the creator's thread locals would pin whatever they hold.
      Thread thread = new Thread(null, task, prefix + count.incrementAndGet(), 0, false);
      thread.setDaemon(true);
      thread.setContextClassLoader(classLoader);
      threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
      threads.add(thread);
      return thread;
    };
  }

  /** A pool that uses an idle thread if it has one, else starts one, and only then queues. */
  private static ThreadPoolExecutor elasticPool(int maxThreads, ThreadFactory factory) {
    HandOff queue = new HandOff();
    return new ThreadPoolExecutor(
        0,
        maxThreads,
        IDLE_SECONDS,
        SECONDS,
        queue,
        factory,
        (task, pool) -> {
          queue.put(task);
          if (pool.isShutdown() && queue.remove(task)) {
            throw new RejectedExecutionException("The cache manager is closed");
          }
        });
  }

  @SuppressWarnings("serial")
  private static final class HandOff extends LinkedTransferQueue<Runnable> {
    @Override
    public boolean offer(Runnable task) {
      return tryTransfer(task);
    }
  }
}
