package dev.larder.core.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Content with a deadline. Entries that never expire are stored bare and pay nothing for this, and
 * a reader gets a value and its own deadline from one load.
 */
public class Expiring {
  /** The deadline that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final VarHandle DEADLINE;

  static {
    try {
      DEADLINE = MethodHandles.lookup().findVarHandle(Expiring.class, "deadline", long.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  private final Object value;
  private volatile long deadline;

  /** The deadline is in nanoseconds from any origin that keeps it from being negative. */
  public Expiring(Object value, long deadline) {
    this.value = value;
    DEADLINE.set(this, deadline);
  }

  public final Object value() {
    return value;
  }

  public final long deadline() {
    return deadline;
  }

  /** Moves the deadline. Moving it earlier must be followed by {@link Store#reschedule}. */
  public final boolean moveDeadline(long from, long to) {
    return DEADLINE.compareAndSet(this, from, to);
  }

  /** Returns what this object and its timer add to an entry's bytes. */
  public int overheadBytes() {
    return 36;
  }

  /** Returns the value that {@code content} is or carries. */
  public static Object valueOf(Object content) {
    return content instanceof Expiring expiring ? expiring.value : content;
  }

  public static long deadlineOf(Object content) {
    return content instanceof Expiring expiring ? expiring.deadline : NEVER;
  }
}
