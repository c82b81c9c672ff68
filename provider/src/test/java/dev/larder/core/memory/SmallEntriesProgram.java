package dev.larder.core.memory;

import dev.larder.testing.Managers;
import java.util.Map;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;

/** Measures the heap behind a budget full of entries that are mostly the cache's own overhead. */
final class SmallEntriesProgram {
  static final Map<String, String> VARIANTS =
      Map.of(
          "plain", "policy=lru",
          "adaptive", "policy=adaptive",
          "expiring", "expire-after-write=1h");

  public static void main(String[] arguments) {
    System.out.println("maxHeap=" + Runtime.getRuntime().maxMemory());
    VARIANTS.forEach((name, setting) -> System.out.println(name + "=" + retained(setting)));
  }

  private static long retained(String setting) {
    try (CacheManager manager = Managers.open("larder.defaults." + setting)) {
      Cache<Long, String> cache = manager.createCache("small", new MutableConfiguration<>());
      cache.put(-1L, "loads the classes");
      long empty = FloodProgram.liveHeap();
      for (long key = 0; key < 400_000; key++) {
        cache.put(key, "v" + key);
      }
      return FloodProgram.liveHeap() - empty;
    }
  }
}
