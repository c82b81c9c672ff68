package dev.larder.core.memory;

import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Managers;
import javax.cache.CacheManager;

/** Gives a by-value cache that only counts its entries an array that the heap cannot hold twice. */
final class LargeArrayProgram {
  public static void main(String[] arguments) {
    try (CacheManager manager = Managers.open()) {
      var cache =
          manager.createCache(
              "counted", new LarderConfiguration<String, byte[]>().setMaxEntries(100));
      cache.put("small", new byte[100]);
      cache.put("replaced", new byte[100]);
      byte[] large = new byte[(int) (Runtime.getRuntime().maxMemory() * 0.52)];
      cache.put("replaced", large);
      cache.put("added", large);
      cache.putIfAbsent("absent", large);
      cache.forEach(entry -> System.out.println(entry.getKey() + "=" + entry.getValue().length));
    }
  }
}
