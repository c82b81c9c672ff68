package dev.larder.hibernate;

import java.lang.System.Logger.Level;
import java.lang.reflect.Method;
import java.util.Comparator;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** The public methods of Hibernate's clock and cache entries that the guards need. */
final class Hibernate {
  private static final String SUPPORT = "org.hibernate.cache.spi.support.";
  private static final Comparator<Object> ALWAYS_OLDER = (unusedLocked, unusedOffered) -> -1;

  private final Class<?> itemType;
  private final Class<?> lockType;
  private final Method isReadable;
  private final Method isWriteable;
  private final Method nextTimestamp;
  private final long lockTimeout;

  private Hibernate(Class<?> clock, ClassLoader loader) throws ReflectiveOperationException {
    itemType = Class.forName(SUPPORT + "AbstractReadWriteAccess$Item", false, loader);
    lockType = Class.forName(SUPPORT + "AbstractReadWriteAccess$SoftLockImpl", false, loader);
    isReadable = itemType.getMethod("isReadable", long.class);
    isWriteable = lockType.getMethod("isWriteable", long.class, Object.class, Comparator.class);
    nextTimestamp = clock.getMethod("next");
    lockTimeout = ((Number) clock.getMethod("timeOut").invoke(null)).longValue();
  }

  static @Nullable Hibernate in(ClassLoader loader) {
    Class<?> clock;
    try {
      clock = Class.forName(SUPPORT + "SimpleTimestamper", false, loader);
    } catch (ClassNotFoundException absent) {
      return null;
    }
    try {
      return new Hibernate(clock, loader);
    } catch (ReflectiveOperationException | LinkageError e) {
      System.getLogger(Hibernate.class.getName())
          .log(
              Level.WARNING,
              "This version of Hibernate is unknown, so eviction may let stale rows into its regions",
              e);
      return null;
    }
  }

  /** Returns a time later than any that Hibernate's clock has given, in that clock's unit. */
  long now() {
    return (Long) call(nextTimestamp, null);
  }

  /** Returns how long Hibernate waits for a transaction to release a lock. */
  long lockTimeout() {
    return lockTimeout;
  }

  /** Whether the value is a row, a collection or a natural id in a read-write region. */
  boolean isItem(Object value) {
    return value.getClass() == itemType;
  }

  boolean isLock(Object value) {
    return value.getClass() == lockType;
  }

  /** Whether the lock is neither released nor timed out. */
  boolean isHeld(Object lock) {
    return !(Boolean) call(isWriteable, lock, now(), null, ALWAYS_OLDER);
  }

  /**
   * Compares an item's date: the start of the transaction that read it, or the end of its write.
   */
  boolean predates(Object item, long time) {
    return (Boolean) call(isReadable, item, time);
  }

  private static Object call(
      Method method, @Nullable Object target, @Nullable Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new CacheException("Could not call " + method, e);
    }
  }
}
