package dev.larder.hibernate;

import java.lang.System.Logger.Level;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.UUID;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * The clock and the cache entries of the Hibernate that an application's loader sees. Of an entry
 * it uses the serialized fields, which Hibernate keeps from version to version.
 */
public final class Hibernate {
  private static final String SUPPORT = "org.hibernate.cache.spi.support.";

  private final Method nextTimestamp;
  private final long lockTimeout;
  private final Class<?> itemType;
  private final Field itemDate;
  private final Class<?> lockType;
  private final Constructor<?> newLock;
  private final Field source;
  private final Field id;
  private final Field timeout;
  private final Field holders;
  private final Field isContended;
  private final Field releasedAt;

  private Hibernate(Class<?> clock, ClassLoader loader) throws ReflectiveOperationException {
    nextTimestamp = clock.getMethod("next");
    lockTimeout = ((Number) clock.getMethod("timeOut").invoke(null)).longValue();
    itemType = Class.forName(SUPPORT + "AbstractReadWriteAccess$Item", false, loader);
    itemDate = field(itemType, "timestamp");
    lockType = Class.forName(SUPPORT + "AbstractReadWriteAccess$SoftLockImpl", false, loader);
    newLock = lockType.getDeclaredConstructor(long.class, UUID.class, long.class, Object.class);
    newLock.setAccessible(true);
    source = field(lockType, "sourceUuid");
    id = field(lockType, "lockId");
    timeout = field(lockType, "timeout");
    holders = field(lockType, "multiplicity");
    isContended = field(lockType, "concurrent");
    releasedAt = field(lockType, "unlockTimestamp");
  }

  /** Returns null if the loader sees no Hibernate that can be guarded. */
  public static @Nullable Hibernate in(ClassLoader loader) {
    Class<?> clock;
    try {
      clock = Class.forName(SUPPORT + "SimpleTimestamper", false, loader);
    } catch (ClassNotFoundException absent) {
      return null;
    }
    try {
      return new Hibernate(clock, loader);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      System.getLogger(Hibernate.class.getName())
          .log(
              Level.WARNING,
              "This version of Hibernate is unknown, so eviction may let stale rows into its regions",
              e);
      return null;
    }
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  /** Returns a time later than any that Hibernate's clock has given, in that clock's unit. */
  long now() {
    try {
      return (Long) nextTimestamp.invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new CacheException("Could not read Hibernate's clock", e);
    }
  }

  /** Returns how long Hibernate waits for a transaction to release a lock: 60 seconds. */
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

  /** Returns the start of the transaction that read an item, or the end of its write. */
  long dateOf(Object item) {
    try {
      return itemDate.getLong(item);
    } catch (IllegalAccessException e) {
      throw new CacheException("Could not read Hibernate's cache entry", e);
    }
  }

  /** Returns null unless the value is a lock. */
  @Nullable LockState stateOf(@Nullable Object value) {
    if (value == null || !isLock(value)) {
      return null;
    }
    try {
      return new LockState(
          (UUID) source.get(value),
          id.getLong(value),
          timeout.getLong(value),
          holders.getInt(value),
          isContended.getBoolean(value),
          releasedAt.getLong(value));
    } catch (IllegalAccessException e) {
      throw new CacheException("Could not read Hibernate's soft lock", e);
    }
  }

  /** Returns a lock without a row's version, so that Hibernate goes by its times. */
  Object lockOf(LockState state) {
    try {
      Object lock = newLock.newInstance(state.timeout(), state.source(), state.id(), null);
      holders.setInt(lock, state.holders());
      isContended.setBoolean(lock, state.isContended());
      releasedAt.setLong(lock, state.releasedAt());
      return lock;
    } catch (ReflectiveOperationException e) {
      throw new CacheException("Could not make a soft lock for Hibernate", e);
    }
  }
}
