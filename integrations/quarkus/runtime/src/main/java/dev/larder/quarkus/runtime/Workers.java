package dev.larder.quarkus.runtime;

import io.vertx.core.Context;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs cache calls that may wait, on behalf of event loops.
 *
 * <p>Quarkus's worker pool would not do: all its threads may be waiting for one load, whose store
 * would then queue behind them for ever. Threads start on demand and end when idle.
 */
final class Workers implements AutoCloseable {
  private static final int THREADS = Math.max(16, 4 * Runtime.getRuntime().availableProcessors());

  private final ThreadPoolExecutor pool;

  Workers(ClassLoader loader) {
    var count = new AtomicInteger();
    pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            task -> {
              var thread =
                  new Thread(null, task, "larder-quarkus-" + count.incrementAndGet(), 0, false);
              thread.setContextClassLoader(loader);
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
  }

  /** Runs a task on this thread, unless that is an event loop. */
  CompletableFuture<@Nullable Object> run(Runnable task) {
    return start(
        () -> {
          task.run();
          return CompletableFuture.<@Nullable Object>completedFuture(null);
        });
  }

  /** Like {@link #run}, for work that goes on afterwards. Cancelling the result cancels it. */
  CompletableFuture<@Nullable Object> start(Supplier<CompletableFuture<@Nullable Object>> work) {
    var result = new CompletableFuture<@Nullable Object>();
    if (!Context.isOnEventLoopThread()) {
      relay(work, result);
      return result;
    }
    try {
      pool.execute(() -> relay(work, result));
    } catch (RejectedExecutionException e) {
      result.completeExceptionally(new IllegalStateException("The caches have been closed", e));
    }
    return result;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The failure goes to the result.
  private static void relay(
      Supplier<CompletableFuture<@Nullable Object>> work,
      CompletableFuture<@Nullable Object> result) {
    try {
      CompletableFuture<@Nullable Object> started = work.get();
      started.whenComplete(
          (value, failure) -> {
            if (failure == null) {
              result.complete(value);
            } else {
              result.completeExceptionally(failure);
            }
          });
      result.whenComplete((value, failure) -> started.cancel(false));
    } catch (Throwable failure) {
      result.completeExceptionally(failure);
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
