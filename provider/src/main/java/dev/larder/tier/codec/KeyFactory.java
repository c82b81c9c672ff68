package dev.larder.tier.codec;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes an instance of a key class from the parts that its equality rests on. */
interface KeyFactory {
  Object create(@Nullable Object[] values, int hash)
      throws ReflectiveOperationException, IOException;

  /** Calls the canonical constructor, with blanks for the components that do not count. */
  static KeyFactory forRecord(Class<?> type, List<Part> parts) throws NoSuchMethodException {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    List<String> names = Arrays.stream(components).map(RecordComponent::getName).toList();
    int[] positions =
        parts.stream()
            .map(Part::field)
            .mapToInt(field -> field == null ? -1 : names.indexOf(field.getName()))
            .toArray();
    @Nullable Object[] blanks = Arrays.stream(types).map(Part::blankOf).toArray();
    Constructor<?> constructor = type.getDeclaredConstructor(types);
    constructor.setAccessible(true);
    return (values, hash) -> {
      @Nullable Object[] arguments = blanks.clone();
      for (int i = 0; i < values.length; i++) {
        if (positions[i] >= 0) {
          arguments[positions[i]] = values[i];
        }
      }
      return constructor.newInstance(arguments);
    };
  }

  /**
   * Allocates and fills an object as deserialization does.
   *
   * @param hashField the field that keeps the hash code, if it is stored
   * @param restorers the {@code readObject} methods that rebuild transient fields
   */
  static KeyFactory forClass(
      Class<?> type, List<Part> parts, @Nullable Field hashField, List<Method> restorers)
      throws ReflectiveOperationException {
    // By name, since the compiler warns of this class, although jdk.unsupported exports it.
    Class<?> reflection = Class.forName("sun.reflect.ReflectionFactory");
    Constructor<?> allocator =
        (Constructor<?>)
            reflection
                .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
                .invoke(
                    reflection.getMethod("getReflectionFactory").invoke(null),
                    type,
                    Object.class.getConstructor());
    return (values, hash) -> {
      Object key = allocator.newInstance();
      for (int i = 0; i < values.length; i++) {
        Field field = parts.get(i).field();
        if (field != null) {
          field.set(key, values[i]);
        }
      }
      if (hashField != null) {
        hashField.setInt(key, hash);
      }
      for (Method restorer : restorers) {
        restorer.invoke(key, new AlreadyRead());
      }
      return key;
    };
  }

  /** Returns the {@code readObject} methods of a class, those of its superclasses first. */
  static List<Method> restorers(Class<?> type) {
    List<Method> methods = new ArrayList<>();
    for (Class<?> level : KeyCode.levels(type)) {
      for (Method method : level.getDeclaredMethods()) {
        if (method.getName().equals("readObject")
            && List.of(method.getParameterTypes()).equals(List.of(ObjectInputStream.class))) {
          method.setAccessible(true);
          methods.add(0, method);
        }
      }
    }
    return methods;
  }

  /** The stream for a {@code readObject} method whose object has its fields already. */
  final class AlreadyRead extends ObjectInputStream {
    AlreadyRead() throws IOException {}

    @Override
    public void defaultReadObject() {}
  }
}
