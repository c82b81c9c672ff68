package dev.larder.core.size;

import dev.larder.core.types.ClassCache;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * How to measure the instances of one class, worked out once by {@link Shapes}.
 *
 * @param id differs between most classes
 * @param elementBytes the size of an array's element, or 0 for any other class
 * @param references the fields to follow
 * @param copiedReferences those of them that a copy would follow
 * @param contents finds what the fields that cannot be read refer to
 */
@SuppressWarnings("ArrayRecordComponent") // Shapes are never compared, and arrays are quickest.
record Shape(
    int id,
    long instanceBytes,
    int elementBytes,
    Field[] references,
    Field[] copiedReferences,
    @Nullable Contents contents,
    Doubt doubt) {

  /** The charge for whatever may hang from a field that cannot be read. */
  static final int UNREADABLE_FIELD_BYTES = 64;

  private static final ClassCache<Shape> SHAPES = new ClassCache<>(Shapes::analyse);
  private static final Shape STRING = SHAPES.get(String.class);
  private static final Shape LONG = SHAPES.get(Long.class);
  private static final Shape INTEGER = SHAPES.get(Integer.class);
  private static final Shape BYTES = SHAPES.get(byte[].class);

  static Shape of(Object object) {
    if (object instanceof String) {
      return STRING;
    } else if (object instanceof Long) {
      return LONG;
    } else if (object instanceof Integer) {
      return INTEGER;
    }
    return object instanceof byte[] ? BYTES : SHAPES.get(object.getClass());
  }

  /** Tells whether instances belong to the whole application, and count as nothing. */
  boolean isApplications() {
    return instanceBytes == 0 && elementBytes == 0;
  }

  /** Tells whether {@link #ownBytes} is all there is to count. */
  boolean isLeaf() {
    return contents == null && references.length == 0;
  }

  long ownBytes(Object object) {
    if (object instanceof String text) {
      return Strings.sizeOf(text);
    }
    return elementBytes == 0 ? instanceBytes : Layout.array(Array.getLength(object), elementBytes);
  }

  /** See {@link Boundary}. */
  int signature(Object object) {
    if (object instanceof String text) {
      int length = text.length();
      return length == 0 ? id : (length * 127 + text.charAt(0)) * 127 + text.charAt(length - 1);
    } else if (object instanceof Long || object instanceof Integer) {
      return id + object.hashCode();
    }
    return elementBytes == 0 ? id : id + Array.getLength(object);
  }

  void report(Object object, Walk walk) {
    walk.addBlock(ownBytes(object));
    walk.doubt(doubt);
    for (Field field : walk.purpose == Purpose.COPY ? copiedReferences : references) {
      try {
        walk.visit(field.get(object));
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(field + " was made accessible", e);
      }
    }
    if (contents != null) {
      contents.report(object, walk);
    }
  }
}
