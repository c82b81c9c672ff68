package shop;

import dev.larder.core.LruCache;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Set;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Uses each part of Larder that could need a JVM flag, then says where it ran. */
public final class Main {
  private record Line(String product, BigDecimal price) implements Serializable {}

  private static final class Order implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Date placed = new Date(1_000);
    private final ArrayList<Line> lines = new ArrayList<>(List.of(new Line("tea", BigDecimal.TEN)));
  }

  private Main() {}

  public static void main(String[] arguments) throws JMException {
    CacheManager manager = Caching.getCachingProvider().getCacheManager();
    copiesValues(manager);
    weighsReferences(manager);
    obeysTheSettingsFile(manager);
    showsItselfOverJmx();
    offersTheCore();
    // The manager stays open: its threads must not keep the JVM alive.
    String path = LarderCache.class.getModule().isNamed() ? "module-path" : "class-path";
    System.out.println("ok " + Runtime.version().feature() + " " + path);
  }

  private static void copiesValues(CacheManager manager) {
    Cache<Long, Order> orders = manager.createCache("orders", new MutableConfiguration<>());
    var order = new Order();
    orders.put(1L, order);
    order.lines.clear();
    orders.get(1L).placed.setTime(0);

    Order copy = orders.get(1L);
    check(copy.lines.equals(new Order().lines), "the cache shares a list with its writer");
    check(copy.placed.getTime() == 1_000, "the cache shares a date with its reader");
    check(orders.unwrap(LarderCache.class).bytes() > 0, "a copy weighs nothing");
  }

  private static void weighsReferences(CacheManager manager) {
    Cache<Long, Order> drafts =
        manager.createCache("drafts", new LarderConfiguration<Long, Order>().setStoreByValue(false));
    var order = new Order();
    order.lines.add(new Line("x".repeat(100_000), BigDecimal.ONE));
    drafts.put(1L, order);

    check(drafts.get(1L) == order, "a reference was copied");
    long bytes = drafts.unwrap(LarderCache.class).bytes();
    check(bytes > 80_000, "an order of 100 kB weighs " + bytes + " bytes");
  }

  private static void obeysTheSettingsFile(CacheManager manager) {
    Cache<String, Integer> recent = manager.createCache("recent", new MutableConfiguration<>());
    List.of("a", "b", "c").forEach(key -> recent.put(key, 1));

    check(recent.get("a") == null && recent.get("c") == 1, "larder.conf did not bound the cache");
  }

  private static void showsItselfOverJmx() throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    var pattern = new ObjectName("javax.cache:type=CacheStatistics,Cache=recent,*");
    ObjectName statistics = server.queryNames(pattern, null).iterator().next();
    check(server.getAttribute(statistics, "CacheEvictions").equals(1L), "JMX shows no eviction");

    Set<ObjectName> own = server.queryNames(new ObjectName("dev.larder:*"), null);
    check(!own.isEmpty(), "Larder's own beans are missing");
    for (ObjectName bean : own) {
      for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
        server.getAttribute(bean, attribute.getName()); // Throws if the module hides the bean.
      }
    }
  }

  private static void offersTheCore() {
    var cache = new LruCache<String, String>(1);
    cache.put("a", "1");
    cache.put("b", "2");
    check(cache.snapshot().keySet().equals(Set.of("b")), "LruCache did not evict");
  }

  private static void check(boolean condition, String failure) {
    if (!condition) {
      throw new AssertionError(failure);
    }
  }
}
