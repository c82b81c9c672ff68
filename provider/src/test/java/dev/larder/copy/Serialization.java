package dev.larder.copy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;

/** Java's own serialization, which the copier is held to. */
final class Serialization {
  private Serialization() {}

  static byte[] bytes(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  static Object roundTrip(Object value) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes(value))).readObject();
  }

  /** Tells whether a get of this stored form opens a real stream, for all of it or a part. */
  static boolean isNeededFor(Object stored) {
    return stored instanceof Serialized
        || (stored instanceof Recorded recorded && recorded.serializedParts() != null);
  }
}
