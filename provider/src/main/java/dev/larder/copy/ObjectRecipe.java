package dev.larder.copy;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;

/** Copies an object of a class that leaves its serialization to the defaults. */
final class ObjectRecipe extends Recipe.Filled {
  private static final Object[] NO_ARGUMENTS = {};

  private final Constructor<?> constructor;
  private final List<Field> fields;
  private final FieldCopier copier;
  private final boolean isReadOnly;

  ObjectRecipe(Constructor<?> constructor, List<Field> fields, boolean isReadOnly)
      throws ReflectiveOperationException {
    this.constructor = constructor;
    this.fields = fields;
    this.copier = new FieldCopier(fields);
    this.isReadOnly = isReadOnly;
  }

  static Object allocate(Constructor<?> constructor) {
    try {
      return constructor.newInstance(NO_ARGUMENTS);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  Object create(Object original, Graph graph) {
    return graph.isRecording()
        ? new Recording(original.getClass(), new Object[fields.size()])
        : allocate(constructor);
  }

  @Override
  void fill(Object original, Object copy, Graph graph) {
    if (copy instanceof Recording recording) {
      for (int i = 0; i < fields.size(); i++) {
        recording.parts[i] = graph.part(FieldCopier.get(fields.get(i), original));
      }
    } else if (original instanceof Recording recording) {
      for (int i = 0; i < fields.size(); i++) {
        FieldCopier.set(fields.get(i), copy, graph.part(recording.parts[i]));
      }
    } else {
      copier.copy(original, copy, graph);
    }
  }

  @Override
  boolean isReadOnly() {
    return isReadOnly;
  }
}
