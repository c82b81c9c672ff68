package dev.larder.redis;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Waits through interrupts, and keeps the thread's flag. A wait is short, and one that an interrupt
 * ended could lose the removal that a cancelled task makes on its way out.
 */
final class Waiting {
  private Waiting() {}

  /** Returns a server's answer, by a deadline on {@link System#nanoTime}. */
  static <T> T until(long deadline, Future<T> answer, Address source) throws TimeoutException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return answer.get(deadline - System.nanoTime(), NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException | CancellationException e) {
          throw RedisFailure.of(source, e);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Starts or stops threads, which Lettuce and Netty would not do, or do at the flag's cost. */
  static <T> T withoutInterrupt(Supplier<T> work) {
    boolean interrupted = Thread.interrupted();
    try {
      return work.get();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
