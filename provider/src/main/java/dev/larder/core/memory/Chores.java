package dev.larder.core.memory;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs one job in the background whenever it is asked to, never twice at once. The JVM's
 * notification thread must not evict, because that calls the application's listeners.
 */
final class Chores {
  /** Gives each run a thread of its own, so that none is left when there is nothing to do. */
  static final Executor ON_A_NEW_THREAD =
      task -> {
        Thread thread = new Thread(null, task, "larder-memory", 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(null);
        thread.start();
      };

  private final Executor executor;
  private final Runnable job;
  private final AtomicInteger requests = new AtomicInteger();

  Chores(Executor executor, Runnable job) {
    this.executor = executor;
    this.job = job;
  }

  void request() {
    if (requests.getAndIncrement() == 0) {
      resetIfFails(() -> executor.execute(() -> resetIfFails(this::runWhileRequested)));
    }
  }

  private void runWhileRequested() {
    for (int served = requests.get(); served > 0; served = requests.addAndGet(-served)) {
      job.run();
    }
  }

  /** A full heap can fail any step, which must not block the next request. */
  private void resetIfFails(Runnable step) {
    boolean done = false;
    try {
      step.run();
      done = true;
    } finally {
      if (!done) {
        requests.set(0);
      }
    }
  }
}
