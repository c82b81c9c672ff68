package dev.larder.core.memory;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Managers;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import javax.cache.CacheManager;

/**
 * Writes, as fast as it can, three heaps' worth of each kind of value that a walk underrates. A
 * cache of modest entries stands next to it, and another in a second manager.
 */
final class HeapFillersProgram {
  static final int NEIGHBOUR_ENTRIES = 10_000;

  private static final int BYTES = 160_000;
  private static final long TOTAL = 3 * Runtime.getRuntime().maxMemory();

  static final Map<String, Consumer<CacheManager>> KINDS = new LinkedHashMap<>();

  static {
    KINDS.put("images", manager -> flood(create(manager, plain()), BYTES, i -> image()));
    KINDS.put("views", manager -> flood(create(manager, plain()), 2_000_000, i -> view()));
    KINDS.put("spare", manager -> flood(create(manager, plain()), BYTES, i -> nearlyEmpty()));
    KINDS.put("growing", HeapFillersProgram::growing);
    KINDS.put("parents", HeapFillersProgram::parents);
    KINDS.put(
        "humongous",
        manager ->
            flood(create(manager, plain().setMaxBytes(80 << 20)), 1 << 20, i -> new byte[1 << 19]));
    KINDS.put(
        "counted",
        manager ->
            flood(create(manager, plain().setMaxEntries(100_000)), BYTES, i -> new byte[BYTES]));
    KINDS.put(
        "countedImages",
        manager -> flood(create(manager, plain().setMaxEntries(100_000)), BYTES, i -> image()));
    KINDS.put(
        "weigher",
        manager ->
            flood(
                create(manager, plain().setWeigherFactory(() -> (key, value) -> 1)),
                BYTES,
                i -> new byte[BYTES]));
  }

  private static final class Page {
    @SuppressWarnings("UnusedVariable") // It is there to take up memory.
    byte[] rendered = {};
  }

  private record Row(int number, Object page) {}

  public static void main(String[] kinds) {
    for (String kind : kinds) {
      try (CacheManager manager = Managers.open();
          CacheManager other = Managers.open()) {
        var neighbour = neighbour(manager);
        var stranger = neighbour(other);
        KINDS.get(kind).accept(manager);
        System.out.println(kind + ".retained=" + FloodProgram.liveHeap());
        System.out.println(
            kind + ".kept=" + manager.getCache("filler").unwrap(LarderCache.class).size());
        System.out.println(kind + ".neighbours=" + Math.min(neighbour.size(), stranger.size()));
      }
      System.gc();
    }
  }

  private static BufferedImage image() {
    return new BufferedImage(200, 200, BufferedImage.TYPE_INT_RGB);
  }

  private static List<String> view() {
    // Filling all of the list would pin no more, and keep G1's write barrier busy for seconds.
    List<String> rows = new ArrayList<>(500_000);
    rows.addAll(Collections.nCopies(20, "row"));
    return rows.subList(0, 10);
  }

  private static List<String> nearlyEmpty() {
    List<String> list = new ArrayList<>(BYTES / 4);
    list.add("row");
    return list;
  }

  private static void growing(CacheManager manager) {
    var cache = create(manager, plain());
    for (int key = 0; key < TOTAL / 50_000; key++) {
      Page page = new Page();
      cache.put(key, page);
      page.rendered = new byte[50_000];
    }
  }

  /** The entry that pays for each page is removed, and leaves three that pin it. */
  private static void parents(CacheManager manager) {
    var cache = create(manager, plain());
    for (int first = 0; first < 4 * TOTAL / BYTES; first += 4) {
      byte[] page = new byte[BYTES];
      for (int key = first; key < first + 4; key++) {
        cache.put(key, new Row(key, page));
      }
      cache.remove(first);
    }
  }

  private static void flood(LarderCache<Object, Object> cache, int bytes, IntFunction<?> values) {
    for (int key = 0; key < TOTAL / bytes; key++) {
      cache.put(key, values.apply(key));
    }
  }

  private static LarderConfiguration<Object, Object> plain() {
    var configuration = new LarderConfiguration<>();
    configuration.setStoreByValue(false);
    return configuration;
  }

  @SuppressWarnings("unchecked")
  private static LarderCache<Object, Object> create(
      CacheManager manager, LarderConfiguration<Object, Object> configuration) {
    return manager.createCache("filler", configuration).unwrap(LarderCache.class);
  }

  @SuppressWarnings("unchecked")
  private static LarderCache<Object, Object> neighbour(CacheManager manager) {
    LarderCache<Object, Object> cache =
        manager.createCache("neighbour", plain()).unwrap(LarderCache.class);
    for (int key = 0; key < NEIGHBOUR_ENTRIES; key++) {
      cache.put(key, List.of("value " + key));
    }
    return cache;
  }
}
