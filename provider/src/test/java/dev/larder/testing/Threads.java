package dev.larder.testing;

import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs and watches the threads of a test. Every wait fails the test rather than hang it. */
public final class Threads {
  private static final long PATIENCE_SECONDS = 90;

  private Threads() {}

  /** A task on a thread of its own. */
  public record Running<T>(Thread thread, Future<T> future) {}

  public static <T> Running<T> start(Callable<T> task) {
    FutureTask<T> future = new FutureTask<>(task);
    Thread thread = new Thread(future);
    thread.setDaemon(true);
    thread.start();
    return new Running<>(thread, future);
  }

  public static Running<Object> start(Runnable task) {
    return start(Executors.callable(task));
  }

  /** Returns what the task returned, or throws what it threw. */
  public static <T> T result(Running<T> running) {
    return result(running.future());
  }

  public static <T> T result(Future<T> future) {
    try {
      return future.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw sneak(e.getCause());
    } catch (InterruptedException | TimeoutException e) {
      throw new AssertionError("A thread did not finish", e);
    }
  }

  /** Starts the threads together, gives each its number, and waits for them all. */
  public static void inParallel(int threads, IntConsumer task) {
    CyclicBarrier line = new CyclicBarrier(threads);
    IntFunction<Callable<Integer>> runner =
        number ->
            () -> {
              line.await();
              task.accept(number);
              return number;
            };
    IntStream.range(0, threads)
        .mapToObj(number -> start(runner.apply(number)))
        .toList()
        .forEach(Threads::result);
  }

  public static void await(String what, BooleanSupplier condition) {
    long giveUp = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - giveUp > 0) {
        throw new AssertionError("Gave up waiting until " + what);
      }
      LockSupport.parkNanos(200_000);
    }
  }

  /** Waits until the task is parked or has ended, and returns it. */
  public static <T> Running<T> awaitBlocked(Running<T> running) {
    await(
        "the thread blocks",
        () -> LockSupport.getBlocker(running.thread()) != null || running.future().isDone());
    return running;
  }

  /** Throws anything undeclared, as code in other JVM languages does. */
  @SuppressWarnings("unchecked")
  public static <T extends Throwable> RuntimeException sneak(Throwable failure) throws T {
    throw (T) failure;
  }
}
