package dev.larder.core.size;

import static dev.larder.core.size.Estimate.GAVE_UP;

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
    if (object == null) {
      return 0;
    }
    Shape shape = Shape.of(object);
    return shape.isLeaf()
        ? shape.ownBytes(object)
        : new FullWalk(Purpose.GRAPH, Boundary.NONE, objectLimit, Long.MAX_VALUE)
            .include(object)
            .bytes();
  }

  /** Returns the size of a string, number or the like, or {@code GAVE_UP} if it needs a walk. */
  public long sizeOfLeaf(Object object) {
    Shape shape = Shape.of(object);
    return shape.isLeaf() && shape.doubt() == Doubt.NONE ? shape.ownBytes(object) : GAVE_UP;
  }

  /**
   * Measures a small entry. An object that it reaches twice counts twice.
   *
   * @return an {@link Estimate}, or {@code GAVE_UP} if the entry is large or has a cycle
   */
  public long quickly(Object key, Object value, Boundary boundary) {
    QuickWalk walk = new QuickWalk(Purpose.ENTRY, boundary);
    walk.visit(value);
    walk.visit(key);
    return walk.estimate();
  }

  /** Starts to measure entries of any kind, giving up once past {@code byteLimit}. */
  public FullWalk fully(Boundary boundary, long byteLimit) {
    return new FullWalk(Purpose.ENTRY, boundary, objectLimit, byteLimit);
  }

  /** Tells whether a copy of the value would take more than so many bytes. */
  public boolean copyWouldExceed(Object value, long bytes) {
    long atMost = sizeOfLeaf(value);
    if (atMost != GAVE_UP) {
      return atMost > bytes;
    }
    QuickWalk walk = new QuickWalk(Purpose.COPY, Boundary.NONE);
    walk.visit(value);
    atMost = Estimate.bytes(walk.estimate());
    return (atMost == GAVE_UP || atMost > bytes)
        && new FullWalk(Purpose.COPY, Boundary.NONE, objectLimit, bytes).include(value).counted()
            > bytes;
  }
}
