package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One of the things that a key's equality rests on.
 *
 * @param field where a key that is being rebuilt takes it, or null if the key computes it
 * @param getter what gives it, where keys of several classes hold it in fields of their own
 * @param blank the value that it has before it is assigned
 */
record Part(
    String name,
    Class<?> type,
    @Nullable Field field,
    @Nullable Method getter,
    @Nullable Object blank) {
  static Part of(Field field) {
    field.setAccessible(true);
    return new Part(field.getName(), field.getType(), field, null, blankOf(field.getType()));
  }

  static Part of(Method getter, @Nullable Field field) {
    getter.setAccessible(true);
    if (field != null) {
      field.setAccessible(true);
    }
    Class<?> type = getter.getReturnType();
    return new Part(getter.getName() + "()", type, field, getter, blankOf(type));
  }

  static @Nullable Object blankOf(Class<?> type) {
    return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
  }

  Type declaredType() {
    return field == null ? type : field.getGenericType();
  }

  @Nullable Object read(Object key) {
    try {
      return getter != null ? getter.invoke(key) : Objects.requireNonNull(field).get(key);
    } catch (ReflectiveOperationException e) {
      throw new Refusal(name + " of " + key.getClass().getName() + " cannot be read", e);
    }
  }

  /** Reads a proxy, whose own fields are empty. What it will not tell is taken for blank. */
  @Nullable Object readThroughGetter(Object proxy) {
    if (getter != null) {
      return read(proxy);
    }
    for (Method method : proxy.getClass().getMethods()) {
      String property = method.getName().replaceFirst("^(get|is)(?=\\p{Lu})", "");
      if (method.getParameterCount() == 0 && property.equalsIgnoreCase(name)) {
        try {
          return method.trySetAccessible() ? method.invoke(proxy) : blank;
        } catch (ReflectiveOperationException e) {
          return blank;
        }
      }
    }
    return blank;
  }
}
