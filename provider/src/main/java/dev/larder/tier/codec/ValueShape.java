package dev.larder.tier.codec;

import static java.util.Objects.requireNonNull;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How {@link DirectReader} builds an application's record, or its class without hooks. */
final class ValueShape {
  private static final Set<String> HOOKS =
      Set.of("readObject", "writeObject", "readObjectNoData", "readResolve");

  private final Constructor<?> constructor;

  /** In the order of the stream: superclasses first, and in each the primitives. */
  private final List<Field> fields;

  /** For a record, the constructor's parameter that each field is. */
  private final int @Nullable [] parameters;

  /** One cache's shapes. They are not kept with the classes, which may outlive Larder's loader. */
  static final class Cache {
    private final Map<Class<?>, Optional<ValueShape>> known = new ConcurrentHashMap<>();

    ValueShape of(Class<?> type) {
      Optional<ValueShape> shape = known.get(type);
      if (shape == null) {
        shape = find(type);
        known.put(type, shape);
      }
      DirectReader.require(shape.isPresent());
      return shape.orElseThrow();
    }
  }

  private ValueShape(Class<?> type) throws ReflectiveOperationException {
    fields = serialFields(type);
    if (type.isRecord()) {
      List<RecordComponent> components = List.of(type.getRecordComponents());
      List<String> names = components.stream().map(RecordComponent::getName).toList();
      parameters = fields.stream().mapToInt(field -> names.indexOf(field.getName())).toArray();
      constructor =
          type.getDeclaredConstructor(
              components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
    } else {
      parameters = null;
      fields.forEach(field -> field.setAccessible(true));
      // By name, since the compiler warns of this class, although jdk.unsupported exports it.
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
      Object found =
          factory
              .getMethod("newConstructorForSerialization", Class.class)
              .invoke(factory.getMethod("getReflectionFactory").invoke(null), type);
      constructor = (Constructor<?>) requireNonNull(found);
    }
  }

  Object read(DirectReader in) throws IOException, ReflectiveOperationException {
    if (parameters == null) {
      Object object = constructor.newInstance();
      for (Field field : fields) {
        field.set(object, readField(field.getType(), in));
      }
      return object;
    }
    @Nullable Object[] arguments = new Object[parameters.length];
    for (int i = 0; i < parameters.length; i++) {
      arguments[parameters[i]] = readField(fields.get(i).getType(), in);
    }
    return constructor.newInstance(arguments);
  }

  private static @Nullable Object readField(Class<?> type, DirectReader in)
      throws IOException, ReflectiveOperationException {
    if (!type.isPrimitive()) {
      return in.readObject();
    }
    return switch (type.getName()) {
      case "int" -> in.data.getInt();
      case "long" -> in.data.getLong();
      case "boolean" -> in.data.get() != 0;
      case "double" -> in.data.getDouble();
      case "float" -> in.data.getFloat();
      case "short" -> in.data.getShort();
      case "char" -> in.data.getChar();
      default -> in.data.get();
    };
  }

  private static Optional<ValueShape> find(Class<?> type) {
    try {
      return isPlain(type) ? Optional.of(new ValueShape(type)) : Optional.empty();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      return Optional.empty(); // Such as in a module that is not open, which a stream gets into.
    }
  }

  private static boolean isPlain(Class<?> type) {
    if (!Serializable.class.isAssignableFrom(type) || Externalizable.class.isAssignableFrom(type)) {
      return false;
    }
    Class<?> level = type;
    for (; !Classes.belongsToJdk(level); level = level.getSuperclass()) {
      if (Stream.of(level.getDeclaredMethods()).map(Method::getName).anyMatch(HOOKS::contains)
          || Stream.of(level.getDeclaredFields())
              .anyMatch(field -> field.getName().equals("serialPersistentFields"))) {
        return false;
      }
    }
    return level == Object.class || level == Record.class;
  }

  private static List<Field> serialFields(Class<?> type) throws NoSuchFieldException {
    ObjectStreamClass form = ObjectStreamClass.lookup(type);
    if (form == null) {
      return new ArrayList<>();
    }
    List<Field> fields = serialFields(type.getSuperclass());
    for (ObjectStreamField field : form.getFields()) {
      fields.add(type.getDeclaredField(field.getName()));
    }
    return fields;
  }
}
