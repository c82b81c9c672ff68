package dev.larder.tier.codec;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.lang.reflect.Array;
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
  Object create(@Nullable Object[] parts, int hash)
      throws ReflectiveOperationException, IOException;

  /** Returns the value that a field of this type has before it is assigned. */
  static @Nullable Object blank(Class<?> type) {
    return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
  }

  /** Calls the canonical constructor, with blanks for the components that do not count. */
  static KeyFactory forRecord(Class<?> type, List<Field> fields) throws NoSuchMethodException {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    List<String> names = Arrays.stream(components).map(RecordComponent::getName).toList();
    int[] positions = fields.stream().mapToInt(field -> names.indexOf(field.getName())).toArray();
    @Nullable Object[] blanks = Arrays.stream(types).map(KeyFactory::blank).toArray();
    Constructor<?> constructor = type.getDeclaredConstructor(types);
    constructor.setAccessible(true);
    return (parts, hash) -> {
      @Nullable Object[] arguments = blanks.clone();
      for (int i = 0; i < parts.length; i++) {
        arguments[positions[i]] = parts[i];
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
      Class<?> type, List<Field> fields, @Nullable Field hashField, List<Method> restorers)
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
    return (parts, hash) -> {
      Object key = allocator.newInstance();
      for (int i = 0; i < parts.length; i++) {
        fields.get(i).set(key, parts[i]);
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
    for (Class<?> level = type; !Classes.belongsToJdk(level); level = level.getSuperclass()) {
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
