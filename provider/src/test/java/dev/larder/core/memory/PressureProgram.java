package dev.larder.core.memory;

import dev.larder.jcache.LarderCache;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;

/**
 * Keeps a cache busy while the rest of the program first takes, then gives back, so much heap that
 * the two together fill nine tenths of the old generation. It never asks for a collection.
 */
final class PressureProgram {
  private static final int VALUE_BYTES = 4_000;
  private static final List<byte[]> OTHER_DATA = new ArrayList<>();

  private static LarderCache<Long, byte[]> cache;
  private static long key;

  @SuppressWarnings("unchecked")
  public static void main(String[] arguments) throws InterruptedException {
    long capacity =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getUsage().getMax())
            .max()
            .orElseThrow();
    long budget = capacity * 3 / 10;
    var properties = new Properties();
    properties.put("larder.budget", budget);
    try (CacheManager manager =
        Caching.getCachingProvider().getCacheManager(null, null, properties)) {
      var byReference = new MutableConfiguration<Long, byte[]>().setStoreByValue(false);
      cache = manager.createCache("busy", byReference).unwrap(LarderCache.class);
      System.out.println("budget=" + budget);

      writeUntil(() -> key * VALUE_BYTES > 2 * capacity);
      System.out.println("calm=" + cache.bytes());

      while ((long) OTHER_DATA.size() * VALUE_BYTES < capacity * 58 / 100) {
        OTHER_DATA.add(new byte[VALUE_BYTES]);
      }
      writeUntil(() -> cache.bytes() < budget * 3 / 4);
      long settled = key + capacity / VALUE_BYTES;
      writeUntil(() -> key > settled);
      long pressed = cache.bytes();
      System.out.println("pressed=" + pressed);

      OTHER_DATA.clear();
      writeUntil(() -> cache.bytes() > pressed + budget / 10);
      System.out.println("relieved=" + cache.bytes());
    }
    System.out.println(
        "threadsLeft="
            + Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("larder"))
                .count());
  }

  /** Gives up after a while, so that the figures can tell what went wrong. */
  private static void writeUntil(BooleanSupplier done) throws InterruptedException {
    long started = System.nanoTime();
    while (!done.getAsBoolean() && System.nanoTime() - started < TimeUnit.SECONDS.toNanos(25)) {
      for (int i = 0; i < 100; i++) {
        cache.put(key++, new byte[VALUE_BYTES]);
      }
      // A concurrent collector that is outrun sees a full heap, whatever is live.
      Thread.sleep(1);
    }
  }
}
