package dev.larder.testing;

import dev.larder.core.time.Time;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when told to, and rings its alarms on the thread that moves it. */
public final class ManualTime implements Time {
  private record Pending(long time, long number, Runnable task) {}

  private final AtomicLong now = new AtomicLong(1);
  private final AtomicLong reads = new AtomicLong();
  private final AtomicLong alarmsSet = new AtomicLong();
  private final PriorityBlockingQueue<Pending> alarms =
      new PriorityBlockingQueue<>(8, Comparator.comparingLong(Pending::time));

  @Override
  public long now() {
    reads.incrementAndGet();
    return now.get();
  }

  @Override
  public Alarm at(long time, Runnable task) {
    Pending pending = new Pending(time, alarmsSet.incrementAndGet(), task);
    alarms.add(pending);
    return () -> alarms.remove(pending);
  }

  /** Moves the clock and runs the alarms that have come due. */
  public void advance(Duration duration) {
    advanceSilently(duration);
    for (Pending next = alarms.peek();
        next != null && next.time <= now.get();
        next = alarms.peek()) {
      if (alarms.remove(next)) {
        next.task.run();
      }
    }
  }

  /** Moves the clock as if the timer thread were late. */
  public void advanceSilently(Duration duration) {
    now.addAndGet(duration.toNanos());
  }

  /** Returns how often the clock has been read. */
  public long reads() {
    return reads.get();
  }
}
