package dev.larder.copy;

/**
 * Stands between a cache and its callers, so that by value they share nothing mutable.
 *
 * <p>A copy is what a round trip through Java serialization would give. Thread-safe.
 */
public abstract class Copier {
  private static final Copier BY_REFERENCE = new ByReference();

  Copier() {}

  /** Returns the copier that copies nothing. */
  public static Copier byReference() {
    return BY_REFERENCE;
  }

  /**
   * Returns a copier for one cache.
   *
   * @param cacheName the name to give in error messages
   * @param loader the manager's loader, which custom deserialization code sees as its context
   *     loader
   */
  public static Copier byValue(String cacheName, ClassLoader loader) {
    return new ByValue(cacheName, loader);
  }

  /**
   * Returns the form in which the cache keeps a value, which only {@link #load} understands.
   *
   * @throws javax.cache.CacheException if the value cannot be copied
   */
  public abstract Object store(Object value);

  /**
   * Returns a value for a caller, given what {@link #store} returned.
   *
   * @throws javax.cache.CacheException if the value's own deserialization code fails
   */
  @SuppressWarnings("TypeParameterUnusedInFormals") // The cache knows what it stored.
  public abstract <T> T load(Object stored);

  /**
   * Returns a deep copy, or the object itself if it is immutable.
   *
   * @throws javax.cache.CacheException if the object cannot be copied
   */
  public abstract <T> T copy(T key);

  private static final class ByReference extends Copier {
    @Override
    public Object store(Object value) {
      return value;
    }

    @Override
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // As in the declaration.
    public <T> T load(Object stored) {
      return (T) stored;
    }

    @Override
    public <T> T copy(T key) {
      return key;
    }
  }
}
