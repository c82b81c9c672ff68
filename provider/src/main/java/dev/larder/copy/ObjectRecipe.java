package dev.larder.copy;

import java.lang.reflect.Constructor;

/** Copies an object of a class that leaves its serialization to the defaults. */
final class ObjectRecipe extends Recipe.Filled {
  private static final Object[] NO_ARGUMENTS = {};

  private final Constructor<?> constructor;
  private final FieldCopier fields;
  private final boolean isReadOnly;

  ObjectRecipe(Constructor<?> constructor, FieldCopier fields, boolean isReadOnly) {
    this.constructor = constructor;
    this.fields = fields;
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
    return allocate(constructor);
  }

  @Override
  void fill(Object original, Object copy, Graph graph) {
    fields.copy(original, copy, graph);
  }

  @Override
  boolean isReadOnly() {
    return isReadOnly;
  }
}
