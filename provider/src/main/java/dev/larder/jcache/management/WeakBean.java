package dev.larder.jcache.management;

import static java.lang.invoke.MethodHandles.collectArguments;
import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodHandles.insertArguments;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import javax.management.DynamicMBean;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/**
 * Lets an MBean server show a bean without keeping it alive, or the class loader of an application
 * that has gone without closing its manager. Its owner must hold this object.
 *
 * <p>Larder may lie inside that application, so what the server holds is made of the JDK's classes
 * alone. Once the bean is collected, that stand-in unregisters itself when it is next asked.
 */
final class WeakBean implements InvocationHandler {
  private static final MethodType HANDLER =
      methodType(Object.class, Object.class, Method.class, Object[].class);

  private final DynamicMBean bean;

  WeakBean(DynamicMBean bean) {
    this.bean = bean;
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    try {
      return method.invoke(bean, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  /** Returns the object to register under the name. */
  Object standIn(MBeanServer server, ObjectName name) {
    try {
      MethodHandles.Lookup jdk = MethodHandles.publicLookup();
      MethodHandle leave =
          insertArguments(
              jdk.findVirtual(
                  MBeanServer.class, "unregisterMBean", methodType(void.class, ObjectName.class)),
              0,
              server,
              name);
      MethodHandle thrower =
          MethodHandles.throwException(Object.class, IllegalStateException.class);
      MethodHandle failure =
          jdk.findConstructor(IllegalStateException.class, methodType(void.class, String.class))
              .bindTo("The manager of " + name + " is gone");
      InvocationHandler gone =
          handlerOf(
              dropArguments(
                  foldArguments(collectArguments(thrower, 0, failure), leave),
                  0,
                  HANDLER.parameterList()));
      MethodHandle referent =
          jdk.findVirtual(Reference.class, "get", methodType(Object.class))
              .bindTo(new WeakReference<>(this));
      MethodHandle orElse =
          jdk.findStatic(
              Objects.class,
              "requireNonNullElse",
              methodType(Object.class, Object.class, Object.class));
      MethodHandle receiver =
          collectArguments(insertArguments(orElse, 1, gone), 0, referent)
              .asType(methodType(InvocationHandler.class));
      MethodHandle forward =
          collectArguments(
              jdk.findVirtual(InvocationHandler.class, "invoke", HANDLER), 0, receiver);
      return Proxy.newProxyInstance(
          ClassLoader.getSystemClassLoader(),
          new Class<?>[] {DynamicMBean.class},
          handlerOf(forward));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Every JDK has these methods", e);
    }
  }

  /** The JDK defines the handler's class in the thread's context class loader. */
  private static InvocationHandler handlerOf(MethodHandle target) {
    Thread thread = Thread.currentThread();
    ClassLoader context = thread.getContextClassLoader();
    thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
    try {
      return MethodHandleProxies.asInterfaceInstance(InvocationHandler.class, target);
    } finally {
      thread.setContextClassLoader(context);
    }
  }
}
