package dev.larder.core.memory;

import dev.larder.core.memory.HeapReading.Collection;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads this JVM's collectors and pools. It leaves the pools' thresholds to the application. */
final class JvmGauge implements Gauge {
  /** G1 keeps a tenth of the heap in reserve, and would have collected what garbage it could. */
  private static final double G1_RESERVE_IN_USE = 0.9;

  private final Runtime runtime = Runtime.getRuntime();
  private final long heap = runtime.maxMemory();
  private final GarbageCollectorMXBean[] collectors =
      collectors().toArray(GarbageCollectorMXBean[]::new);
  private final GarbageCollectorMXBean[] majorCollectors =
      collectors()
          .filter(collector -> !isCalled(collector, "young", "minor", "scavenge", "copy"))
          .toArray(GarbageCollectorMXBean[]::new);
  private final boolean isG1 = collectors().anyMatch(collector -> isCalled(collector, "g1"));
  private final boolean isConcurrent =
      collectors().anyMatch(collector -> isCalled(collector, "cycles"));
  private final List<MemoryPoolMXBean> young = new ArrayList<>();
  private @Nullable MemoryPoolMXBean old;

  private long lastMajorCollections = count(majorCollectors);
  private long lastCollectedUsage;

  JvmGauge() {
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getType() != MemoryType.HEAP) {
        continue;
      }
      // Young spaces are meant to fill up, and so support no usage threshold.
      if (old == null && pool.isUsageThresholdSupported() && !pool.getName().contains("Young")) {
        old = pool;
        lastCollectedUsage = afterCollection(pool);
      } else {
        young.add(pool);
      }
    }
  }

  /** ZGC, Shenandoah and G1 also report the pauses within a cycle, which free next to nothing. */
  static Stream<GarbageCollectorMXBean> collectors() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .filter(collector -> !isCalled(collector, "pauses", "g1 concurrent"));
  }

  private static boolean isCalled(GarbageCollectorMXBean collector, String... words) {
    return Stream.of(words).anyMatch(collector.getName().toLowerCase(Locale.ROOT)::contains);
  }

  @Override
  public long heap() {
    return heap;
  }

  @Override
  public long usedNow() {
    return runtime.totalMemory() - runtime.freeMemory();
  }

  @Override
  public long collections() {
    return count(collectors);
  }

  private static long count(GarbageCollectorMXBean[] collectors) {
    long count = 0;
    for (GarbageCollectorMXBean collector : collectors) {
      count += collector.getCollectionCount();
    }
    return count;
  }

  @Override
  public @Nullable HeapReading read() {
    MemoryUsage current = old == null ? null : old.getUsage();
    if (old == null || current == null) {
      return null;
    }
    long capacity = current.getMax() > 0 ? current.getMax() : heap;
    long majorCollections = count(majorCollectors);
    long collected = afterCollection(old);
    boolean isMajor = majorCollections != lastMajorCollections;
    // G1 calls its mixed collections young; they show in the old generation's figure changing.
    boolean isMixed = isG1 && collected != lastCollectedUsage;
    lastMajorCollections = majorCollections;
    lastCollectedUsage = collected;

    long inOld = isMajor || isMixed || isConcurrent ? collected : current.getUsed();
    long survived = inOld + young.stream().mapToLong(JvmGauge::afterCollection).sum();
    if (isMajor && !isConcurrent) {
      // What a full collection leaves among the young is what the old generation had no room for.
      return new HeapReading(survived, capacity, survived, heap, Collection.FULL);
    }
    boolean isPartial = isMajor || isMixed || (isG1 && survived > G1_RESERVE_IN_USE * capacity);
    return new HeapReading(
        isG1 ? survived : inOld,
        capacity,
        survived,
        heap,
        isPartial ? Collection.PARTIAL : Collection.YOUNG);
  }

  private static long afterCollection(MemoryPoolMXBean pool) {
    MemoryUsage usage = pool.getCollectionUsage();
    return usage == null ? 0 : usage.getUsed();
  }

  @Override
  public boolean isConcurrent() {
    return isConcurrent;
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public Runnable watch(Runnable task) {
    return new HeapWatcher(task)::close;
  }
}
