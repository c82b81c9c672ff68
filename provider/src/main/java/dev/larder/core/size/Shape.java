package dev.larder.core.size;

import dev.larder.core.types.ClassCache;
import dev.larder.core.types.Types;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How to measure the instances of one class. */
final class Shape {
  /** The charge for whatever may hang from a field that cannot be read. */
  static final int UNREADABLE_FIELD_BYTES = 64;

  private static final Field[] NO_FIELDS = {};
  private static final ClassCache<Shape> SHAPES = new ClassCache<>(Shape::analyse);

  static final Shape SHARED = new Shape(0, 0, NO_FIELDS, null);

  private final long instanceBytes;
  private final int elementBytes;
  private final Field[] references;
  private final @Nullable Contents contents;

  private Shape(
      long instanceBytes, int elementBytes, Field[] references, @Nullable Contents contents) {
    this.instanceBytes = instanceBytes;
    this.elementBytes = elementBytes;
    this.references = references;
    this.contents = contents;
  }

  static Shape of(Class<?> type) {
    return SHAPES.get(type);
  }

  /** Tells whether {@link #ownBytes} is all there is to count. */
  boolean isLeaf() {
    return contents == null && references.length == 0;
  }

  long ownBytes(Object object) {
    return elementBytes == 0 ? instanceBytes : Layout.array(Array.getLength(object), elementBytes);
  }

  void report(Object object, Walk walk) {
    walk.add(ownBytes(object));
    for (Field field : references) {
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

  private static Shape analyse(Class<?> type) {
    if (type.isArray()) {
      Class<?> element = type.getComponentType();
      Contents elements = element.isPrimitive() ? null : (a, walk) -> walk.visitAll((Object[]) a);
      return new Shape(0, Layout.slot(element), NO_FIELDS, elements);
    } else if (SharedTypes.includes(type)) {
      return SHARED;
    }
    long bytes = Layout.instance(type);
    if (Proxy.isProxyClass(type)) {
      return new Shape(bytes, 0, NO_FIELDS, (p, walk) -> walk.visit(Proxy.getInvocationHandler(p)));
    } else if (JdkValues.isFlat(type)) {
      return new Shape(bytes, 0, NO_FIELDS, null);
    }

    List<Field> readable = new ArrayList<>();
    int unreadable = 0;
    Contents contents = null;
    for (Class<?> level = type; level != null && contents == null; level = level.getSuperclass()) {
      contents = Types.isJdk(level) ? jdkContents(type, level) : null;
      if (contents == null) {
        unreadable += collectReferences(level, readable);
      }
    }
    if (contents == null && unreadable > 0 && SerialFields.canRead(type)) {
      return new Shape(bytes, 0, NO_FIELDS, new SerialFields(readable.size() + unreadable));
    }
    bytes += (long) unreadable * UNREADABLE_FIELD_BYTES;
    return new Shape(bytes, 0, readable.toArray(NO_FIELDS), contents);
  }

  private static @Nullable Contents jdkContents(Class<?> type, Class<?> jdkClass) {
    Contents collection = JdkCollections.contents(type, jdkClass);
    return collection != null ? collection : JdkValues.contents(type, jdkClass);
  }

  /** Adds the reference fields that can be read, and returns the number that cannot. */
  private static int collectReferences(Class<?> level, List<Field> readable) {
    if (JdkValues.isFlat(level)) {
      return 0;
    }
    int unreadable = 0;
    try {
      for (Field field : Types.instanceFields(level)) {
        if (field.getType().isPrimitive() || SharedTypes.includes(field.getType())) {
          continue;
        }
        if (field.trySetAccessible()) {
          readable.add(field);
        } else {
          unreadable++;
        }
      }
    } catch (LinkageError missingFieldType) {
      unreadable++;
    }
    return unreadable;
  }
}
