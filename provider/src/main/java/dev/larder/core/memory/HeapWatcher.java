package dev.larder.core.memory;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.management.ListenerNotFoundException;
import javax.management.Notification;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;
import javax.management.openmbean.CompositeData;
import org.jspecify.annotations.Nullable;

/**
 * Reads the old generation after each collection, on the JVM's notification thread. It listens to
 * the collectors and leaves the pools' thresholds alone, which belong to the application. On a JVM
 * whose collectors send no notifications it does nothing.
 */
final class HeapWatcher implements AutoCloseable {
  /** G1 keeps a tenth of the heap in reserve, and would have collected what garbage it could. */
  private static final double G1_RESERVE_IN_USE = 0.9;

  private final List<NotificationEmitter> collectors = new ArrayList<>();
  private final NotificationListener listener;
  private volatile long lastCollectedUsage;

  HeapWatcher(Consumer<HeapReading> consumer) {
    MemoryPoolMXBean old = oldGeneration();
    listener =
        (notification, collector) -> {
          HeapReading reading = old == null ? null : read(old, (String) collector, notification);
          if (reading != null) {
            consumer.accept(reading);
          }
        };
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      // ZGC, Shenandoah and G1 also report the pauses within a cycle, which free next to nothing.
      String name = collector.getName();
      if (collector instanceof NotificationEmitter emitter
          && !name.contains("Pauses")
          && !name.contains("Concurrent")) {
        emitter.addNotificationListener(listener, null, name);
        collectors.add(emitter);
      }
    }
  }

  /** Young spaces are meant to fill up, and so support no usage threshold. */
  private static @Nullable MemoryPoolMXBean oldGeneration() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
        .filter(pool -> !pool.getName().contains("Young"))
        .findFirst()
        .orElse(null);
  }

  private @Nullable HeapReading read(
      MemoryPoolMXBean old, String collector, Notification notification) {
    MemoryUsage current = old.getUsage();
    MemoryUsage collected = old.getCollectionUsage();
    if (current == null || collected == null) {
      return null;
    }
    long capacity = current.getMax() > 0 ? current.getMax() : Runtime.getRuntime().maxMemory();
    boolean isG1 = collector.startsWith("G1");
    // G1 calls its mixed collections minor; they show in the old generation's figure changing.
    boolean mixed = isG1 && collected.getUsed() != lastCollectedUsage;
    lastCollectedUsage = collected.getUsed();
    if (mixed || isMajor(collector, notification)) {
      return new HeapReading(collected.getUsed(), capacity, true);
    }
    return new HeapReading(
        current.getUsed(), capacity, isG1 && current.getUsed() > G1_RESERVE_IN_USE * capacity);
  }

  private static boolean isMajor(String collector, Notification notification) {
    return !collector.contains("Minor")
        && notification.getUserData() instanceof CompositeData info
        && info.containsKey("gcAction")
        && !String.valueOf(info.get("gcAction")).contains("minor");
  }

  @Override
  public synchronized void close() {
    for (NotificationEmitter collector : collectors) {
      try {
        collector.removeNotificationListener(listener);
      } catch (ListenerNotFoundException e) {
        throw new AssertionError("Only this class knows the listener", e);
      }
    }
    collectors.clear();
  }
}
