package dev.larder.jcache.copy;

import java.io.IOException;
import java.io.NotSerializableException;
import java.lang.ref.WeakReference;
import javax.cache.CacheException;

/** Copies by the cheapest means that gives the result of serialization, and explains failures. */
final class ByValue extends Copier {
  private final String cacheName;
  private final WeakReference<ClassLoader> loader;

  ByValue(String cacheName, ClassLoader loader) {
    this.cacheName = cacheName;
    this.loader = new WeakReference<>(loader);
  }

  @Override
  public Object store(Object value) {
    if (value instanceof String || value instanceof Long || value instanceof Integer) {
      return value;
    }
    try {
      return Serialized.of(value);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw refusal(value.getClass(), e);
    }
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // As in the declaration.
  public <T> T load(Object stored) {
    if (!(stored instanceof Serialized serialized)) {
      return (T) stored;
    }
    try {
      return (T) serialized.read(loader.get());
    } catch (IOException | ClassNotFoundException | RuntimeException | StackOverflowError e) {
      throw refusal(serialized.type(), e);
    }
  }

  @Override
  public <T> T copy(T key) {
    return load(store(key));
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
        "Cache '%s' stores by value and cannot copy a %s: %s, or set store-by-value = false for this cache."
            .formatted(cacheName, type.getTypeName(), reason),
        cause instanceof StackOverflowError ? null : cause);
  }
}
