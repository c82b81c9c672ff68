package dev.larder.tier.codec;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Questions about declared types. */
final class Types {
  private Types() {}

  static Class<?> erase(Type type) {
    if (type instanceof ParameterizedType applied) {
      return erase(applied.getRawType());
    } else if (type instanceof GenericArrayType array) {
      return erase(array.getGenericComponentType()).arrayType();
    } else if (type instanceof TypeVariable<?> variable) {
      return erase(variable.getBounds()[0]);
    } else if (type instanceof WildcardType wildcard) {
      return erase(wildcard.getUpperBounds()[0]);
    }
    return (Class<?>) type;
  }

  /** Returns a type argument, or {@code Object} if the type has none at that position. */
  static Type argument(Type type, int position) {
    return type instanceof ParameterizedType applied
            && position < applied.getActualTypeArguments().length
        ? applied.getActualTypeArguments()[position]
        : Object.class;
  }

  static boolean isConcrete(Class<?> type) {
    return !Modifier.isAbstract(type.getModifiers());
  }

  /** Returns a class, then its superclasses and interfaces. */
  static Set<Class<?>> supertypes(Class<?> type) {
    Set<Class<?>> all = new LinkedHashSet<>();
    all.add(type);
    if (type.getSuperclass() != null) {
      all.addAll(supertypes(type.getSuperclass()));
    }
    for (Class<?> implemented : type.getInterfaces()) {
      all.addAll(supertypes(implemented));
    }
    return all;
  }

  static @Nullable Class<?> supertypeNamed(Class<?> type, String name) {
    return supertypes(type).stream()
        .filter(each -> each.getName().equals(name))
        .findFirst()
        .orElse(null);
  }
}
