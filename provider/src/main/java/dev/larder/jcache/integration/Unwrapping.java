package dev.larder.jcache.integration;

/** JCache's {@code unwrap}, for objects that wrap nothing else. */
public final class Unwrapping {
  private Unwrapping() {}

  public static <T> T unwrap(Object self, Class<T> type) {
    if (!type.isInstance(self)) {
      throw new IllegalArgumentException(
          self.getClass().getName() + " cannot be unwrapped to " + type.getName());
    }
    return type.cast(self);
  }
}
