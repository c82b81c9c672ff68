package dev.larder.core.memory;

import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;

/** Writes 5 GB to ten caches with no settings, and measures the heap after each gigabyte. */
final class FloodProgram {
  private record Line(long id, String product, BigDecimal price, Date shipped)
      implements Serializable {}

  private final Random random = new Random(1);

  /** Counts low: arrays and text by their length, and objects at less than any JVM needs. */
  private long written;

  public static void main(String[] arguments) {
    new FloodProgram().run(arguments[0].equals("by-value"));
  }

  private void run(boolean byValue) {
    try (CacheManager manager = Caching.getCachingProvider().getCacheManager()) {
      List<Cache<Object, Object>> caches = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        caches.add(
            manager.createCache(
                "cache" + i, new MutableConfiguration<>().setStoreByValue(byValue)));
      }
      long empty = liveHeap();
      var retained = new LongSummaryStatistics();
      long key = 0;
      for (long gigabytes = 1; gigabytes <= 5; gigabytes++) {
        while (written < gigabytes << 30) {
          Cache<Object, Object> cache = caches.get(random.nextInt(caches.size()));
          cache.put(++key % 2 == 0 ? (Object) key : "key" + key, nextValue());
        }
        retained.accept(liveHeap() - empty);
      }
      System.out.println("maxHeap=" + Runtime.getRuntime().maxMemory());
      System.out.println("written=" + written);
      System.out.println("leastRetained=" + retained.getMin());
      System.out.println("mostRetained=" + retained.getMax());
    }
  }

  private Object nextValue() {
    return switch (random.nextInt(6)) {
      case 0 -> new byte[counted(random.nextInt(64_000), 1)];
      case 1 -> "x".repeat(counted(random.nextInt(32_000), 1));
      case 2 -> new long[counted(random.nextInt(4_000), 8)];
      case 3 -> lines(counted(random.nextInt(40), 120));
      case 4 -> attributes(counted(random.nextInt(40), 80));
      default -> random.nextLong();
    };
  }

  private int counted(int items, int bytesEach) {
    written += (long) items * bytesEach;
    return items;
  }

  @SuppressWarnings("JavaUtilDate") // A mutable value is the point.
  private List<Line> lines(int count) {
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long id = random.nextInt();
      lines.add(new Line(id, "product " + id, BigDecimal.valueOf(id, 2), new Date(id)));
    }
    return lines;
  }

  private Map<String, Double> attributes(int count) {
    Map<String, Double> attributes = new HashMap<>();
    for (int i = 0; i < count; i++) {
      attributes.put("attribute " + i, random.nextDouble());
    }
    return attributes;
  }

  static long liveHeap() {
    // The serial collector leaves some dead space uncompacted in three full collections of four.
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least;
  }
}
