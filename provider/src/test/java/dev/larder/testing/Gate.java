package dev.larder.testing;

import static dev.larder.testing.Threads.sneak;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Holds threads inside user code until the test lets them go. */
public final class Gate {
  private final CountDownLatch opened = new CountDownLatch(1);
  private final AtomicInteger arrivals = new AtomicInteger();

  /** Waits until the gate is open. An interrupt comes out as an undeclared exception. */
  public void pass() {
    arrivals.incrementAndGet();
    try {
      if (opened.getCount() > 0 && !opened.await(2, TimeUnit.MINUTES)) {
        throw new AssertionError("The gate was never opened");
      }
    } catch (InterruptedException e) {
      throw sneak(e);
    }
  }

  public void awaitArrivals(int count) {
    Threads.await(count + " threads reach the gate", () -> arrivals.get() >= count);
  }

  /** Waits until this many threads, the caller among them, have arrived. */
  public void awaitOthers(int count) {
    arrivals.incrementAndGet();
    awaitArrivals(count);
  }

  public void open() {
    opened.countDown();
  }
}
