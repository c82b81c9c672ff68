package dev.larder.disk;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Runs tasks once a second, on a thread that lives only while there are any. */
final class Sweeper {
  private final Set<Runnable> tasks = ConcurrentHashMap.newKeySet();
  private @Nullable Run current;

  private record Run(Thread thread, Semaphore stop) {}

  synchronized void add(Runnable task) {
    tasks.add(task);
    if (current == null) {
      Semaphore stop = new Semaphore(0);
      Thread thread = new Thread(null, () -> runUntil(stop), "larder-disk-expiry", 0, false);
      thread.setDaemon(true);
      thread.start();
      current = new Run(thread, stop);
    }
  }

  void remove(Runnable task) {
    Run ending;
    synchronized (this) {
      tasks.remove(task);
      ending = current;
      if (ending == null || !tasks.isEmpty()) {
        return;
      }
      current = null;
    }
    ending.stop.release();
    try {
      // Not for ever: the thread may be in a listener that waits for the caller.
      if (!ending.thread.equals(Thread.currentThread())) {
        ending.thread.join(SECONDS.toMillis(2));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runUntil(Semaphore stop) {
    while (!isToldTo(stop)) {
      for (Runnable task : tasks) {
        try {
          task.run();
        } catch (RuntimeException | Error e) {
          DiskBackend.LOG.log(Level.WARNING, "Removing expired entries from disk failed", e);
        }
      }
    }
  }

  private static boolean isToldTo(Semaphore stop) {
    try {
      return stop.tryAcquire(1, SECONDS);
    } catch (InterruptedException e) {
      return false; // A listener left the flag set; only remove ends this thread.
    }
  }
}
