package dev.larder.copy;

import java.io.Externalizable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import org.jspecify.annotations.Nullable;

/**
 * Finds the constructor and hooks that serialization would use, by asking {@code
 * sun.reflect.ReflectionFactory}, which the JDK exports for serialization libraries. It is called
 * reflectively because javac warns of any direct use, with no way to suppress that.
 */
final class SerialAccess {
  private SerialAccess() {}

  /** Allocates a {@code type}, running only the constructor of its unserializable ancestor. */
  static @Nullable Constructor<?> constructor(Class<?> type) throws ReflectiveOperationException {
    return (Constructor<?>) ask("newConstructorForSerialization", type);
  }

  /** Returns the public constructor without arguments of an {@code Externalizable} class. */
  static @Nullable Constructor<?> externalConstructor(Class<?> type)
      throws ReflectiveOperationException {
    return (Constructor<?>) ask("newConstructorForExternalization", type);
  }

  /**
   * Returns {@code writeObject}, {@code readObject}, {@code writeReplace} or {@code readResolve},
   * with its types erased.
   */
  static @Nullable MethodHandle hook(Class<?> type, String name)
      throws ReflectiveOperationException {
    MethodHandle hook = (MethodHandle) ask(name + "ForSerialization", type);
    return hook == null ? null : hook.asType(hook.type().erase());
  }

  /** Returns {@code writeExternal} or {@code readExternal}, with its types erased. */
  static MethodHandle externalHook(String name, Class<?> stream)
      throws ReflectiveOperationException {
    MethodHandle hook =
        MethodHandles.publicLookup().unreflect(Externalizable.class.getMethod(name, stream));
    return hook.asType(hook.type().erase());
  }

  private static @Nullable Object ask(String question, Class<?> type)
      throws ReflectiveOperationException {
    Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
    Object instance = factory.getMethod("getReflectionFactory").invoke(null);
    return factory.getMethod(question, Class.class).invoke(instance, type);
  }
}
