package dev.larder.copy;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies a fixed list of fields from one object to another. The steps are joined into one method
 * handle, which the JVM compiles into straight loads and stores once it is used often.
 */
final class FieldCopier {
  /**
   * (copy, graph, original). Handles and their types cache what is derived from them, so every type
   * is erased before handles are combined: otherwise one class loader could pin another.
   */
  private static final MethodType STEP =
      methodType(void.class, Object.class, Object.class, Object.class);

  private final MethodHandle steps;

  FieldCopier(List<Field> fields) throws ReflectiveOperationException {
    steps = join(fields);
  }

  void copy(Object original, Object copy, Graph graph) {
    try {
      steps.invokeExact(copy, (Object) graph, original);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Reads a field that has been made accessible. */
  static @Nullable Object get(Field field, Object holder) {
    try {
      return field.get(holder);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  /** Sets a field that has been made accessible. */
  static void set(Field field, Object holder, @Nullable Object value) {
    try {
      field.set(holder, value);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  /** Joins by halves, so that a class with many fields does not nest deeply. */
  private static MethodHandle join(List<Field> fields) throws ReflectiveOperationException {
    if (fields.size() < 2) {
      return fields.isEmpty() ? MethodHandles.empty(STEP) : step(fields.get(0));
    }
    int half = fields.size() / 2;
    return MethodHandles.foldArguments(
        join(fields.subList(half, fields.size())), join(fields.subList(0, half)));
  }

  private static MethodHandle step(Field field) throws ReflectiveOperationException {
    field.setAccessible(true);
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle getter = lookup.unreflectGetter(field);
    MethodHandle setter = lookup.unreflectSetter(field);
    getter = getter.asType(getter.type().erase());
    setter = setter.asType(setter.type().erase());
    MethodHandle value;
    if (Recipes.holdsOnlyImmutables(field.getType())) {
      value = MethodHandles.dropArguments(getter, 0, Object.class);
    } else {
      MethodHandle part =
          lookup.findVirtual(Graph.class, "part", methodType(Object.class, Object.class));
      value = MethodHandles.filterArguments(part.asType(part.type().erase()), 1, getter);
    }
    return MethodHandles.collectArguments(setter, 1, value);
  }
}
