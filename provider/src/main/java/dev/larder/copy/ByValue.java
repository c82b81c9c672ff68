package dev.larder.copy;

import java.io.IOException;
import java.io.NotSerializableException;
import java.lang.ref.WeakReference;
import javax.cache.CacheException;

/** Copies by the cheapest means that gives the result of serialization, and explains failures. */
final class ByValue extends Copier {
  /** A value found immutable by looking at all its parts, which need not be done again. */
  private record Proven(Object value) {}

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
      return serialize(value);
    }
    return copy == value ? new Proven(value) : copy;
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // As in the declaration.
  public <T> T load(Object stored) {
    if (stored instanceof Proven proven) {
      return (T) proven.value();
    } else if (stored instanceof Serialized serialized) {
      return (T) deserialize(serialized);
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
    return copy != null ? copy : deserialize(serialize(original));
  }

  private Serialized serialize(Object value) {
    try {
      return Serialized.of(value);
    } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
      throw refusal(value.getClass(), e);
    }
  }

  private Object deserialize(Serialized serialized) {
    try {
      return serialized.read(loader.get());
    } catch (IOException
        | ClassNotFoundException
        | RuntimeException
        | LinkageError
        | StackOverflowError e) {
      throw refusal(serialized.type(), e);
    }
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
