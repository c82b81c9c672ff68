package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.time.DayOfWeek;
import java.util.Collection;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a part that was read in its general form into an equal one of a field's type. */
final class Conversions {
  private static final Set<String> FACTORY_METHODS = Set.of("copyOf", "create");

  /** For fields that are declared as an interface. */
  private static final List<Class<?>> IMPLEMENTATIONS =
      List.of(
          TreeSet.class,
          TreeMap.class,
          LinkedList.class,
          ConcurrentHashMap.class,
          ConcurrentSkipListMap.class);

  private static final List<String> GUAVA_IMPLEMENTATIONS =
      List.of("HashBiMap", "LinkedHashMultimap", "TreeMultiset");

  private Conversions() {}

  /** Returns the part as that type if there is a way, and else unchanged. */
  static @Nullable Object convert(@Nullable Object part, Type declared) {
    Class<?> type = Types.erase(declared);
    if (part == null || type.isPrimitive() || type.isInstance(part)) {
      return part;
    }
    try {
      Object converted = attempt(part, type, declared);
      return converted == null ? part : converted;
    } catch (ReflectiveOperationException | IllegalArgumentException refused) {
      return part;
    }
  }

  @SuppressWarnings("JavaUtilDate") // The user's field has that type.
  private static @Nullable Object attempt(Object part, Class<?> type, Type declared)
      throws ReflectiveOperationException {
    if (part instanceof Object[] elements && type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), elements.length);
      for (int i = 0; i < elements.length; i++) {
        Array.set(array, i, convert(elements[i], type.getComponentType()));
      }
      return array;
    } else if (part instanceof Date date && Date.class.isAssignableFrom(type)) {
      return type.getConstructor(long.class).newInstance(date.getTime());
    } else if (type == EnumSet.class && part.equals(Set.of())) {
      return EnumSet.class.getMethod("noneOf", Class.class).invoke(null, enumOf(declared));
    } else if (type == EnumMap.class && part.equals(Map.of())) {
      return EnumMap.class.getConstructor(Class.class).newInstance(enumOf(declared));
    } else if (!(part instanceof Collection || part instanceof Map || isGuava(part.getClass()))) {
      return null;
    }
    for (Class<?> candidate : candidates(type)) {
      Object copy = type.isAssignableFrom(candidate) ? copy(part, candidate) : null;
      if (type.isInstance(copy) && part.equals(copy)) {
        return copy;
      }
    }
    return null;
  }

  /** Empty enum sets and maps are equal whatever their enum, so any will do for a wildcard. */
  private static Class<?> enumOf(Type declared) {
    Class<?> element = Types.erase(Types.argument(declared, 0));
    return element.isEnum() ? element : DayOfWeek.class;
  }

  private static List<Class<?>> candidates(Class<?> type) throws ClassNotFoundException {
    Stream.Builder<Class<?>> all = Stream.<Class<?>>builder().add(type);
    IMPLEMENTATIONS.forEach(all);
    for (String name : isGuava(type) ? GUAVA_IMPLEMENTATIONS : List.<String>of()) {
      all.add(Class.forName(type.getPackageName() + '.' + name, false, type.getClassLoader()));
    }
    return all.build().toList();
  }

  private static boolean isGuava(Class<?> type) {
    return type.getPackageName().equals("com.google.common.collect");
  }

  /** Copies a collection in the ways that collection classes offer by convention. */
  @SuppressWarnings("unchecked") // The collection is new, and holds whatever it is given.
  private static @Nullable Object copy(Object part, Class<?> type)
      throws ReflectiveOperationException {
    for (Method method : type.getDeclaredMethods()) {
      int modifiers = method.getModifiers();
      if (Modifier.isStatic(modifiers)
          && Modifier.isPublic(modifiers)
          && FACTORY_METHODS.contains(method.getName())
          && takes(method.getParameterTypes(), part)) {
        return method.invoke(null, part);
      }
    }
    if (!Types.isConcrete(type)) {
      return null;
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      if (takes(constructor.getParameterTypes(), part)) {
        return constructor.newInstance(part);
      }
    }
    Constructor<?> constructor = type.getDeclaredConstructor();
    Object empty = constructor.trySetAccessible() ? constructor.newInstance() : null;
    if (empty instanceof Collection && part instanceof Collection<?> elements) {
      ((Collection<Object>) empty).addAll(elements);
    } else if (empty instanceof Map && part instanceof Map<?, ?> entries) {
      ((Map<Object, Object>) empty).putAll(entries);
    }
    return empty;
  }

  private static boolean takes(Class<?>[] parameters, Object part) {
    return parameters.length == 1 && parameters[0].isInstance(part);
  }
}
