package dev.larder.core.size;

import dev.larder.core.types.Types;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** The JDK's own version of a method, called on an application subclass that may override it. */
final class InheritedMethod {
  private static final MethodType ERASED = MethodType.genericMethodType(2);

  private final MethodHandle handle;

  private InheritedMethod(MethodHandle target) {
    boolean takesArgument = target.type().parameterCount() == 2;
    handle =
        (takesArgument ? target : MethodHandles.dropArguments(target, 1, Object.class))
            .asType(ERASED);
  }

  /** Returns null if the method is overridden in a module that is closed to Larder. */
  static @Nullable InheritedMethod find(
      Class<?> type, Class<?> jdkClass, String name, Class<?>... parameters) {
    try {
      Method method = jdkClass.getMethod(name, parameters);
      if (Types.isJdk(type.getMethod(name, parameters).getDeclaringClass())) {
        return new InheritedMethod(MethodHandles.publicLookup().unreflect(method));
      }
      Class<?> child = type;
      while (!Types.isJdk(child.getSuperclass())) {
        child = child.getSuperclass();
      }
      InheritedMethod.class.getModule().addReads(child.getModule());
      return new InheritedMethod(
          MethodHandles.privateLookupIn(child, MethodHandles.lookup())
              .unreflectSpecial(method, child));
    } catch (ReflectiveOperationException | LinkageError closed) {
      return null;
    }
  }

  Object call(Object target, @Nullable Object argument) {
    try {
      return (Object) handle.invokeExact(target, argument);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
