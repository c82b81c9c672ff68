package dev.larder.spring;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One call of a cached method, which other callers of the same key wait for. */
final class Load {
  /** What each blocked thread waits for, across all caches, since methods nest across them. */
  private static final Map<Thread, Load> AWAITED = new ConcurrentHashMap<>();

  private final CompletableFuture<Object> result = new CompletableFuture<>();
  private final ReentrantLock storing = new ReentrantLock();
  private boolean outdated;
  private volatile @Nullable Thread runner = Thread.currentThread();

  /** Returns the value in its stored form. Cancelling the future affects no other caller. */
  CompletableFuture<Object> result() {
    return result.copy();
  }

  /** Notes that the method has returned to its thread, though its result may be pending. */
  void detach() {
    runner = null;
  }

  boolean runsOnThisThread() {
    return Thread.currentThread().equals(runner);
  }

  void succeed(Object stored) {
    result.complete(stored);
  }

  void fail(Throwable failure) {
    result.completeExceptionally(failure);
  }

  /** After this returns, the load has either stored its value or never will. */
  void outdate() {
    storing.lock();
    try {
      outdated = true;
    } finally {
      storing.unlock();
    }
  }

  void unlessOutdated(Runnable store) {
    storing.lock();
    try {
      if (!outdated) {
        store.run();
      }
    } finally {
      storing.unlock();
    }
  }

  /**
   * Waits until the load has ended, well or badly.
   *
   * @return false, at once, if the load is itself waiting for this thread
   */
  boolean await() throws InterruptedException {
    Thread self = Thread.currentThread();
    AWAITED.put(self, this);
    try {
      if (dependsOn(self)) {
        return false;
      }
      result.get();
      return true;
    } catch (ExecutionException reportedToItsOwnCaller) {
      return true;
    } finally {
      AWAITED.remove(self);
    }
  }

  /** A cycle among other threads does not hold this loop: one of them sees it and leaves. */
  private boolean dependsOn(Thread thread) {
    Load load = this;
    while (load != null) {
      Thread next = load.runner;
      if (thread.equals(next)) {
        return true;
      }
      load = next == null ? null : AWAITED.get(next);
    }
    return false;
  }
}
