package dev.larder.core.time;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.ref.WeakReference;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Makes pools of daemon threads that start on demand and end when idle. A thread has the
 * application's class loader only while it runs a task, so that an idle one keeps nothing alive.
 */
final class Threads {
  private static final long IDLE_SECONDS = 30;

  private final WeakReference<ClassLoader> classLoader;
  private final Set<Thread> started = ConcurrentHashMap.newKeySet();

  Threads(ClassLoader classLoader) {
    this.classLoader = new WeakReference<>(classLoader);
  }

  Set<Thread> started() {
    return started;
  }

  ScheduledThreadPoolExecutor timer(String name) {
    var timer = new ScheduledThreadPoolExecutor(1, named(name));
    timer.setKeepAliveTime(IDLE_SECONDS, SECONDS);
    timer.allowCoreThreadTimeOut(true);
    timer.setRemoveOnCancelPolicy(true);
    return timer;
  }

  /** A pool that uses an idle thread if it has one, else starts one, and only then queues. */
  ThreadPoolExecutor queueing(String name, int maxThreads) {
    HandOff queue = new HandOff();
    ThreadPoolExecutor pool = new Pool(name, maxThreads, queue);
    pool.setRejectedExecutionHandler(
        (task, unused) -> {
          queue.put(task);
          if (pool.isShutdown() && queue.remove(task)) {
            throw new RejectedExecutionException("The cache manager is closed");
          }
        });
    return pool;
  }

  /** A pool that starts a task at once, or rejects it. */
  ThreadPoolExecutor immediate(String name, int maxThreads) {
    return new Pool(name, maxThreads, new SynchronousQueue<>());
  }

  @SuppressWarnings("removal") // Until Java 24, a thread remembers the classes that created it.
  private ThreadFactory named(String name) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      // Inheriting the creator's thread locals would pin whatever they hold.
      PrivilegedAction<Thread> create =
          () -> new Thread(null, task, "larder-" + name + "-" + count.incrementAndGet(), 0, false);
      Thread thread = AccessController.doPrivileged(create);
      thread.setDaemon(true);
      thread.setContextClassLoader(null);
      started.removeIf(old -> old.getState() == Thread.State.TERMINATED);
      started.add(thread);
      return thread;
    };
  }

  private final class Pool extends ThreadPoolExecutor {
    Pool(String name, int maxThreads, BlockingQueue<Runnable> queue) {
      super(0, maxThreads, IDLE_SECONDS, SECONDS, queue, named(name));
    }

    @Override
    protected void beforeExecute(Thread thread, Runnable task) {
      thread.setContextClassLoader(classLoader.get());
    }

    @Override
    protected void afterExecute(Runnable task, @Nullable Throwable failure) {
      Thread.currentThread().setContextClassLoader(null);
    }
  }

  @SuppressWarnings("serial")
  private static final class HandOff extends LinkedTransferQueue<Runnable> {
    @Override
    public boolean offer(Runnable task) {
      return tryTransfer(task);
    }
  }
}
