package dev.larder.core.size;

import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that a key or value retains, with no JVM flag, agent or {@code Unsafe}.
 *
 * <p>Application objects are read field by field, and JDK objects through those of their public
 * methods that cannot reach application code. Things that belong to the whole application, such as
 * classes, threads and sessions, count as nothing. Thread-safe.
 */
public final class Sizer {
  /**
   * At a typical 32 bytes an object, this many fill the default budget of an eighth of the heap.
   */
  private static final int OBJECT_LIMIT =
      (int) Math.max(1 << 18, Math.min(1 << 22, Runtime.getRuntime().maxMemory() / 256));

  private final int objectLimit;

  /** Creates a sizer. */
  public Sizer() {
    this(OBJECT_LIMIT);
  }

  Sizer(int objectLimit) {
    this.objectLimit = objectLimit;
  }

  /** Returns the bytes that a reference takes in this JVM: 4 or 8. */
  public static int referenceBytes() {
    return Layout.REFERENCE;
  }

  /** Returns the bytes of the object and of all that it alone is likely to keep alive. */
  public long sizeOf(@Nullable Object object) {
    if (object instanceof String text) {
      return Strings.sizeOf(text);
    } else if (object == null) {
      return 0;
    }
    Shape shape = Shape.of(object.getClass());
    return shape.isLeaf() ? shape.ownBytes(object) : new Walk(objectLimit).measure(object, shape);
  }
}
