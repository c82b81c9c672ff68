package dev.larder.quarkus.runtime;

import io.vertx.core.Context;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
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

  /** Like {@link #call}, for a task that may block and has no result. */
  CompletableFuture<@Nullable Void> run(Runnable task) {
    return call(
        () -> true,
        () -> {
          task.run();
          return null;
        });
  }

  /** Makes the call on this thread, unless it may block and this thread is an event loop. */
  <T extends @Nullable Object> CompletableFuture<T> call(
      BooleanSupplier mayBlock, Supplier<T> call) {
    var result = new CompletableFuture<T>();
    if (Context.isOnEventLoopThread() && mayBlock.getAsBoolean()) {
      try {
        pool.execute(() -> complete(result, call));
      } catch (RejectedExecutionException e) {
        result.completeExceptionally(new IllegalStateException("The caches have been closed", e));
      }
    } else {
      complete(result, call);
    }
    return result;
  }

  private static <T extends @Nullable Object> void complete(
      CompletableFuture<T> result, Supplier<T> call) {
    try {
      result.complete(call.get());
    } catch (Throwable failure) {
      result.completeExceptionally(failure);
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
