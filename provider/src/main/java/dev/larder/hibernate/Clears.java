package dev.larder.hibernate;

import java.util.List;

/**
 * When a region was last cleared. A clear says that rows have changed without locks, so it outdates
 * whatever was read before it.
 *
 * <p>One that the application asks for between its own calls to Hibernate says more about the
 * thread that asked: that thread held no row at the time, so what it puts later it read later.
 */
final class Clears {
  /** Where Hibernate reads rows, ends a transaction, or clears for a bulk update. */
  private static final List<String> AT_WORK =
      List.of(
          "org.hibernate.action.",
          "org.hibernate.engine.transaction.",
          "org.hibernate.resource.transaction.",
          "org.hibernate.sql.");

  private long last;
  private long lastByOthers;
  private long idleThread = -1;
  private long idleAt;

  void add(long now) {
    boolean isIdle =
        StackWalker.getInstance()
            .walk(frames -> frames.noneMatch(frame -> isAtWork(frame.getClassName())));
    add(now, isIdle);
  }

  private synchronized void add(long now, boolean isIdle) {
    if (!isIdle) {
      lastByOthers = Math.max(lastByOthers, now);
    } else {
      if (idleThread != thisThread()) {
        lastByOthers = last;
        idleThread = thisThread();
      }
      idleAt = now;
    }
    last = Math.max(last, now);
  }

  /** Returns the time of the last clear that can outdate what this thread has read. */
  synchronized long last() {
    return idleThread == thisThread() ? lastByOthers : last;
  }

  /** Returns a time at which this thread was not in the middle of a commit, or else 0. */
  synchronized long idleAt() {
    return idleThread == thisThread() ? idleAt : 0;
  }

  private static boolean isAtWork(String className) {
    return AT_WORK.stream().anyMatch(className::startsWith);
  }

  private static long thisThread() {
    return Thread.currentThread().getId();
  }
}
