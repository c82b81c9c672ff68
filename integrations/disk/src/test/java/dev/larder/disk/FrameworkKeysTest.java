package dev.larder.disk;

import static java.time.DayOfWeek.MONDAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import domain.Identifier;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.hibernate.cache.internal.BasicCacheKeyImplementation;
import org.hibernate.cache.internal.CacheKeyImplementation;
import org.hibernate.cache.internal.NaturalIdCacheKey;
import org.hibernate.cache.spi.QueryKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.cache.interceptor.SimpleKey;

/** The frameworks' own key classes, stored by one JVM and found by another. */
@Timeout(120)
class FrameworkKeysTest {
  @TempDir Path root;

  public static void main(String[] arguments) throws Exception {
    // Identity hash codes come from a sequence, which this JVM must not share with the other.
    for (int i = 0; i < 17; i++) {
      System.identityHashCode(new Object());
    }
    try (CacheManager manager = new LarderCachingProvider().getCacheManager()) {
      Cache<Object, Object> cache = cache(manager, Path.of(arguments[0]));
      List<Object> keys = keys();
      for (int i = 0; i < keys.size(); i++) {
        cache.put(keys.get(i), i);
      }
      cache.put("hash of an enum", MONDAY.hashCode());
    }
  }

  @Test
  void anotherJvmFindsThem() throws Exception {
    storeWith(System.getProperty("java.home"));
  }

  @Test
  void anotherJdkFindsThemAndWarnsOfNothing() throws Exception {
    assumeTrue(System.getenv("JDK25_HOME") != null, "JDK25_HOME is not set");
    storeWith(System.getenv("JDK25_HOME"));
  }

  private void storeWith(String javaHome) throws Exception {
    Process child = Fork.start(Fork.command(javaHome, FrameworkKeysTest.class, root));
    assertThat(child.inputReader().lines()).isEmpty();
    assertThat(child.waitFor()).isZero();
    try (CacheManager manager = new LarderCachingProvider().getCacheManager()) {
      Cache<Object, Object> cache = cache(manager, root);
      assertThat(cache.getAndRemove("hash of an enum")).isNotNull().isNotEqualTo(MONDAY.hashCode());
      List<Object> keys = keys();
      for (int i = 0; i < keys.size(); i++) {
        assertThat(cache.get(keys.get(i))).as("%s", keys.get(i)).isEqualTo(i);
      }
      assertThat(cache).hasSameSizeAs(keys);
      for (Cache.Entry<Object, Object> entry : cache) {
        Object key = keys.get((Integer) entry.getValue());
        assertThat(entry.getKey()).isEqualTo(key).hasSameHashCodeAs(key);
      }
    }
  }

  /** Hibernate's keys get the hash codes that its types would compute. */
  private static List<Object> keys() throws Exception {
    int composite = 31 * (37 * (37 * 17 + 7) + MONDAY.hashCode());
    return List.of(
        SimpleKey.EMPTY,
        new SimpleKey("a", 1L, null, new int[] {1}),
        new SimpleKey(MONDAY, Set.of("x", "y"), LocalDate.EPOCH, String.class),
        new Identifier("Pistachio"),
        new BasicCacheKeyImplementation(7L, "Order", 7),
        new BasicCacheKeyImplementation(7L, "Order.lines", 7),
        new BasicCacheKeyImplementation(new UUID(0, 7), "Customer", 7),
        new BasicCacheKeyImplementation(MONDAY, "OpeningHours", MONDAY.hashCode()),
        new CacheKeyImplementation(7L, "Order", "tenant", 99),
        new CacheKeyImplementation(new Serializable[] {7L, "a"}, "Line", null, 99),
        new CacheKeyImplementation(new Object[] {7L, MONDAY}, "Shift", null, composite),
        new NaturalIdCacheKey(new Object[] {"isbn"}, "Book", null, "isbn".hashCode()),
        new NaturalIdCacheKey(new Object[] {MONDAY, 1}, "Slot", null, 37 * MONDAY.hashCode() + 1),
        query(null, 7, 7L),
        query(10, 7, 7L),
        query(null, 37 * 7 + MONDAY.hashCode(), 7L, MONDAY));
  }

  private static QueryKey query(Integer maxRows, int hash, Object... values) throws Exception {
    var constructor =
        Class.forName(
                "org.hibernate.query.internal.QueryParameterBindingsImpl$ParameterBindingsMementoImpl")
            .getDeclaredConstructor(Object[].class, int.class);
    constructor.setAccessible(true);
    var bindings = (QueryKey.ParameterBindingsMemento) constructor.newInstance(values, hash);
    return new QueryKey("select * from orders where id = ?", bindings, null, maxRows, Set.of());
  }

  private static Cache<Object, Object> cache(CacheManager manager, Path root) {
    return manager.createCache("keys", new LarderConfiguration<>().setDiskPath(root));
  }
}
