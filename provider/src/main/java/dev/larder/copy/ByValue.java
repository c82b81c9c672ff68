package dev.larder.copy;

import java.io.IOException;
import java.io.NotSerializableException;
import java.lang.ref.WeakReference;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Copies by the cheapest means that gives the result of serialization, and explains failures. */
final class ByValue extends Copier {
  /** A value found immutable by looking at all its parts, which need not be done again. */
  private record Proven(Object value) {}

  private record Rehearsal(Recorded recorded, Object copy) {}

  private interface Reading {
    Object read() throws IOException, ClassNotFoundException;
  }

  private final String cacheName;
  private final WeakReference<ClassLoader> loader;

  ByValue(String cacheName, ClassLoader loader) {
    this.cacheName = cacheName;
    this.loader = new WeakReference<>(loader);
  }

  @Override
  public Object store(Object value) {
    Recipe recipe = Recipes.of(value.getClass());
    if (recipe == Recipe.IMMUTABLE) {
      return value;
    }
    Object copy = Graph.tryCopy(value, recipe, false);
    if (copy == null) {
      Rehearsal rehearsal = rehearse(value);
      if (rehearsal == null) {
        return serialize(value);
      }
      copy = rehearsal.copy() == value ? value : rehearsal.recorded();
    }
    return copy == value ? new Proven(value) : copy;
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // As in the declaration.
  public <T> T load(Object stored) {
    if (stored instanceof Proven proven) {
      return (T) proven.value();
    } else if (stored instanceof Recorded recorded) {
      return (T) read(recorded.type(), recorded::replay);
    } else if (stored instanceof Serialized serialized) {
      return (T) read(serialized.type(), serialized::read);
    }
    return (T) duplicate(stored, false);
  }

  @Override
  @SuppressWarnings("unchecked") // Holds as far as it does for serialization.
  public <T> T copy(T key) {
    return (T) duplicate(key, true);
  }

  private Object duplicate(Object original, boolean isOnlyCopy) {
    Recipe recipe = Recipes.of(original.getClass());
    if (recipe == Recipe.IMMUTABLE) {
      return original;
    }
    Object copy = Graph.tryCopy(original, recipe, isOnlyCopy);
    if (copy != null) {
      return copy;
    }
    Rehearsal rehearsal = rehearse(original);
    return rehearsal != null ? rehearsal.copy() : load(serialize(original));
  }

  /** Records a value and replays it once, since a get would have no original to fall back on. */
  private @Nullable Rehearsal rehearse(Object value) {
    try {
      Recorded recorded = Graph.record(value);
      return recorded == null ? null : new Rehearsal(recorded, withLoader(recorded::replay));
    } catch (IOException
        | ClassNotFoundException
        | RuntimeException
        | LinkageError
        | StackOverflowError leftToSerialization) {
      return null;
    }
  }

  private Serialized serialize(Object value) {
    try {
      return Serialized.of(value);
    } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
      throw refusal(value.getClass(), e);
    }
  }

  private Object read(Class<?> type, Reading reading) {
    try {
      return withLoader(reading);
    } catch (IOException
        | ClassNotFoundException
        | RuntimeException
        | LinkageError
        | StackOverflowError e) {
      throw refusal(type, e);
    }
  }

  /** Lets deserialization hooks reach the manager's loader through the thread's. */
  private Object withLoader(Reading reading) throws IOException, ClassNotFoundException {
    ClassLoader managerLoader = loader.get();
    Thread thread = Thread.currentThread();
    ClassLoader context = thread.getContextClassLoader();
    if (managerLoader == null || delegatesTo(context, managerLoader)) {
      return reading.read();
    }
    thread.setContextClassLoader(managerLoader);
    try {
      return reading.read();
    } finally {
      thread.setContextClassLoader(context);
    }
  }

  private static boolean delegatesTo(@Nullable ClassLoader child, ClassLoader ancestor) {
    ClassLoader at = child;
    while (at != null && at != ancestor) {
      at = at.getParent();
    }
    return at != null;
  }

  private CacheException refusal(Class<?> type, Throwable cause) {
    String reason;
    if (cause instanceof NotSerializableException) {
      reason = cause.getMessage() + " is not Serializable. Make it Serializable";
    } else if (cause instanceof StackOverflowError) {
      reason = "it is nested too deeply for Java serialization. Flatten it";
    } else {
      reason = cause + ". Repair its serialization";
    }
    return new CacheException(
        "Cache '%s' cannot copy a %s: %s, or set store-by-value = false for this cache."
            .formatted(cacheName, type.getTypeName(), reason),
        cause instanceof StackOverflowError ? null : cause);
  }
}
