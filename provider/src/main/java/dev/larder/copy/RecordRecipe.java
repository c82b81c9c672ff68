package dev.larder.copy;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Copies a record as serialization does: from its fields, through its canonical constructor. */
final class RecordRecipe extends Recipe.Assembled {
  private final Field[] fields;
  private final Constructor<?> constructor;

  RecordRecipe(Class<?> type) throws ReflectiveOperationException {
    RecordComponent[] components = type.getRecordComponents();
    fields = new Field[components.length];
    Class<?>[] parameters = new Class<?>[components.length];
    for (int i = 0; i < components.length; i++) {
      fields[i] = type.getDeclaredField(components[i].getName());
      parameters[i] = components[i].getType();
    }
    constructor = type.getDeclaredConstructor(parameters);
    constructor.setAccessible(true);
    AccessibleObject.setAccessible(fields, true);
  }

  @Override
  @Nullable Object assemble(Object original, Graph graph) {
    @Nullable Object[] parts = partsOf(original);
    int mark = graph.doubts();
    if (!graph.replaceAll(parts) && !(original instanceof Recording)) {
      return original;
    } else if (!graph.isSettledSince(mark)) {
      return null;
    } else if (graph.isRecording()) {
      return new Recording(original.getClass(), parts);
    }
    try {
      Object copy = constructor.newInstance(parts);
      return graph.isOnlyCopy() || keeps(copy, parts) ? copy : null;
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  private @Nullable Object[] partsOf(Object original) {
    if (original instanceof Recording recording) {
      return recording.parts.clone();
    }
    @Nullable Object[] parts = new Object[fields.length];
    for (int i = 0; i < fields.length; i++) {
      parts[i] = FieldCopier.get(fields[i], original);
    }
    return parts;
  }

  /**
   * A constructor that alters its arguments must not run once for the put and again for the get.
   */
  private boolean keeps(Object copy, @Nullable Object[] parts) throws IllegalAccessException {
    for (int i = 0; i < fields.length; i++) {
      if (!Objects.deepEquals(fields[i].get(copy), parts[i])) {
        return false;
      }
    }
    return true;
  }
}
