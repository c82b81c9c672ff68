package dev.larder.tier.codec;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Objects that are equal only to themselves, but have a name in every JVM, as an enum constant has:
 * that of a static final field of their class, a supertype or the class around it.
 */
final class Constants {
  private static final ClassValue<List<Field>> HOLDERS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return isComparedByIdentity(type) ? possibleHolders(type) : List.of();
        }
      };

  private Constants() {}

  /** Returns the field that holds an object, or null if it is not such a constant. */
  static @Nullable Field holderOf(Object object) {
    for (Field field : HOLDERS.get(object.getClass())) {
      if (isIdentical(valueOf(field), object)) {
        return field;
      }
    }
    return null;
  }

  static Object read(Class<?> owner, String name) {
    return constantsOf(owner).stream()
        .filter(field -> field.getName().equals(name))
        .map(Constants::valueOf)
        .filter(value -> value != null && holderOf(value) != null)
        .findFirst()
        .orElseThrow(() -> Refusal.changed(owner));
  }

  private static boolean isComparedByIdentity(Class<?> type) {
    try {
      if (type.getMethod("equals", Object.class).getDeclaringClass() == Object.class) {
        return true;
      }
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("Every class has equals", e);
    }
    return KeyShape.find(type)
        .filter(shape -> shape.parts.isEmpty())
        .filter(shape -> !Keys.isSameOnTrial(blank(shape), () -> blank(shape)))
        .isPresent();
  }

  private static Object blank(KeyShape shape) {
    return shape.create(new Object[0], 0);
  }

  private static List<Field> possibleHolders(Class<?> type) {
    List<Class<?>> owners = new ArrayList<>(Types.supertypes(type));
    if (type.getEnclosingClass() != null) {
      owners.add(type.getEnclosingClass());
    }
    return owners.stream()
        .flatMap(owner -> constantsOf(owner).stream())
        .filter(field -> field.getType().isAssignableFrom(type))
        .toList();
  }

  private static List<Field> constantsOf(Class<?> owner) {
    int constant = Modifier.STATIC | Modifier.FINAL;
    return Arrays.stream(owner.getDeclaredFields())
        .filter(field -> (field.getModifiers() & constant) == constant && field.trySetAccessible())
        .sorted(Comparator.comparing(Field::getName))
        .toList();
  }

  private static @Nullable Object valueOf(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException e) {
      throw new Refusal(field + " cannot be read", e);
    }
  }

  @SuppressWarnings("ReferenceEquality") // That is what makes it a constant.
  private static boolean isIdentical(@Nullable Object one, Object other) {
    return one == other;
  }
}
