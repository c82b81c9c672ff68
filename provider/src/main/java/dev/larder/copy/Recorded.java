package dev.larder.copy;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a value with parts that cannot be copied directly.
 *
 * <p>Serialization's hooks must take effect once between a put and a get. So the put runs only
 * those that write, and keeps what they wrote as {@link Recording}s; each get runs those that read.
 *
 * @param type the value's class
 * @param root what stands for the value
 * @param serializedParts an array of the parts that only a real stream can copy, if there are any
 */
record Recorded(Class<?> type, Object root, @Nullable Serialized serializedParts) {
  /** Stands for an element of {@code serializedParts}. */
  static final class SerializedPart {
    final int index;

    SerializedPart(int index) {
      this.index = index;
    }
  }

  private static final Object[] NO_PARTS = {};

  /** Returns a new copy of the value. */
  Object replay() throws IOException, ClassNotFoundException {
    return Graph.replay(
        root, serializedParts == null ? NO_PARTS : (Object[]) serializedParts.read());
  }
}
