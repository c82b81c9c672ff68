package dev.larder.core.time;

/** A clock with alarms. Its time is in nanoseconds, positive, and never goes back. */
public interface Time {
  long now();

  /** Runs a task, which may block, once the given time has come. */
  Alarm at(long time, Runnable task);

  /** A task that has yet to run. */
  @FunctionalInterface
  interface Alarm {
    void cancel();
  }
}
