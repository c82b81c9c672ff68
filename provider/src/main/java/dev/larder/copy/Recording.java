package dev.larder.copy;

import org.jspecify.annotations.Nullable;

/**
 * Stands for an object in a stored value: what serialization would write of it, but as objects and
 * not as bytes. The recipe of its type makes it, and makes each caller's object from it.
 */
final class Recording {
  final Class<?> type;
  final @Nullable Object[] parts;

  Recording(Class<?> type, @Nullable Object[] parts) {
    this.type = type;
    this.parts = parts;
  }
}
