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
    try {
      @Nullable Object[] parts = new Object[fields.length];
      for (int i = 0; i < fields.length; i++) {
        parts[i] = fields[i].get(original);
      }
      if (!graph.replaceAll(parts)) {
        return original;
      } else if (!graph.isSettled()) {
        return null;
      }
      Object copy = constructor.newInstance(parts);
      return graph.isOnlyCopy() || keeps(copy, parts) ? copy : null;
    } catch (ReflectiveOperationException e) {
      return null;
    }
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
