package dev.larder.tier.codec;

import java.lang.reflect.Constructor;
import java.util.Map;
import java.util.Optional;

/** Chooses the class of a pair. Every {@link Map.Entry} is equal to others with its two halves. */
final class Entries {
  private Entries() {}

  /**
   * Returns an equal entry of the expected class, of one that the cache has been given, or else of
   * Commons Lang's, which passes an application's cast to {@code Pair} as well as to an entry.
   */
  static Object convert(Map.Entry<?, ?> entry, Class<?> expected, Classes classes) {
    return classes
        .subclasses(Map.Entry.class, expected)
        .flatMap(type -> create(type, entry).stream())
        .findFirst()
        .or(
            () ->
                classes
                    .commonsPair()
                    .filter(expected::isAssignableFrom)
                    .flatMap(type -> create(type, entry)))
        .orElse(entry);
  }

  private static Optional<Object> create(Class<?> type, Map.Entry<?, ?> entry) {
    for (Constructor<?> constructor : type.getConstructors()) {
      try {
        if (constructor.getParameterCount() == 2) {
          Object made = constructor.newInstance(entry.getKey(), entry.getValue());
          return Optional.of(made).filter(other -> Keys.areSame(entry, other));
        }
      } catch (ReflectiveOperationException | IllegalArgumentException refused) {
        // Another constructor may take them.
      }
    }
    return Optional.empty();
  }
}
