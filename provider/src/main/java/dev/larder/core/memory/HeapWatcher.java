package dev.larder.core.memory;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;
import javax.management.ListenerNotFoundException;
import javax.management.Notification;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;

/**
 * Runs a task after each collection, on the JVM's notification thread, for as long as something
 * else holds the task. Where collectors send no notifications it does nothing.
 */
final class HeapWatcher {
  private final List<NotificationEmitter> collectors =
      JvmGauge.collectors()
          .filter(NotificationEmitter.class::isInstance)
          .map(NotificationEmitter.class::cast)
          .toList();
  private final NotificationListener listener;

  HeapWatcher(Runnable task) {
    listener = weaklyRunning(task);
    collectors.forEach(collector -> collector.addNotificationListener(listener, null, null));
  }

  /**
   * The JVM holds a listener for good. One of Larder's own classes would hold Larder's class
   * loader, which may be that of an application that was undeployed with a cache still open. So
   * this one is put together from the JDK's parts alone.
   */
  private static NotificationListener weaklyRunning(Runnable task) {
    Thread thread = Thread.currentThread();
    ClassLoader context = thread.getContextClassLoader();
    // The proxy's class is defined by the context class loader.
    thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
    try {
      MethodHandles.Lookup jdk = MethodHandles.publicLookup();
      MethodHandle get =
          jdk.findVirtual(Reference.class, "get", methodType(Object.class))
              .bindTo(new WeakReference<>(task))
              .asType(methodType(Runnable.class));
      MethodHandle run = jdk.findVirtual(Runnable.class, "run", methodType(void.class));
      MethodHandle runIfHeld =
          MethodHandles.catchException(
              MethodHandles.filterReturnValue(get, run),
              NullPointerException.class,
              MethodHandles.empty(methodType(void.class, NullPointerException.class)));
      return MethodHandleProxies.asInterfaceInstance(
          NotificationListener.class,
          MethodHandles.dropArguments(runIfHeld, 0, Notification.class, Object.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The JDK lacks a public method", e);
    } finally {
      thread.setContextClassLoader(context);
    }
  }

  void close() {
    for (NotificationEmitter collector : collectors) {
      try {
        collector.removeNotificationListener(listener);
      } catch (ListenerNotFoundException e) {
        throw new AssertionError("Only this class knows the listener", e);
      }
    }
  }
}
