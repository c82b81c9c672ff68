package dev.larder.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import javax.cache.Cache;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class StatisticsBeanTest extends CacheFixture {
  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();

  @Test
  void everyCacheNameGetsABeanOfItsOwn() throws JMException {
    List<String> names =
        List.of(
            "a:b",
            "a,b",
            "a=b",
            "a*",
            "a?",
            "\"a\"",
            "a\nb",
            "a.b",
            "a",
            "a\\",
            "a\rb",
            " a",
            "",
            "*",
            "\"a:b\"",
            "a,Instance=2",
            "größe");
    for (int i = 0; i < names.size(); i++) {
      Cache<String, Integer> cache =
          manager.createCache(
              names.get(i), plain().setStatisticsEnabled(true).setManagementEnabled(true));
      for (int put = 0; put < i; put++) {
        cache.put("a", put);
      }
    }

    Map<Long, String> namesByPuts = new TreeMap<>();
    for (ObjectName bean : beans("type=CacheStatistics,")) {
      String name = bean.getKeyProperty("Cache");
      namesByPuts.put(
          (Long) server.getAttribute(bean, "CachePuts"),
          name.startsWith("\"") ? ObjectName.unquote(name) : name);
    }
    assertThat(namesByPuts.values()).containsExactlyElementsOf(names);
    manager.close();
    assertThat(beans("")).isEmpty();
  }

  @Test
  void eachAverageTimeIsDividedByItsOwnCount() {
    AtomicLong micros = new AtomicLong();
    LarderCache<SlowKey, Integer> cache =
        create(
            new LarderConfiguration<SlowKey, Integer>()
                .setStoreByValue(false)
                .setStatisticsEnabled(true));
    SlowKey key = new SlowKey(() -> time.advance(Duration.ofNanos(micros.getAndSet(0) * 1000)));

    micros.set(500);
    cache.put(key, 1);
    for (int i = 0; i < 1000; i++) {
      micros.set(2);
      cache.get(key);
    }
    micros.set(70);
    cache.remove(key);

    assertThat(cache.statistics().getAverageGetTime()).isEqualTo(2f);
    assertThat(cache.statistics().getAveragePutTime()).isEqualTo(500f);
    assertThat(cache.statistics().getAverageRemoveTime()).isEqualTo(70f);
  }

  @Test
  void averageGetTimeLeavesOutTheLoad() {
    database.afterRead(key -> pass(1));
    LarderCache<String, Integer> cache =
        create(database.configuration().setStatisticsEnabled(true));

    cache.get("a");

    assertThat(cache.statistics().getCacheMisses()).isOne();
    assertThat(cache.statistics().getAverageGetTime()).isZero();
  }

  private Set<ObjectName> beans(String type) throws JMException {
    String managerName = manager.getURI().toString().replace(':', '.');
    return server.queryNames(
        new ObjectName("javax.cache:" + type + "CacheManager=" + managerName + ",*"), null);
  }

  /** Makes an operation take time on the manual clock. */
  private record SlowKey(Runnable delay) {
    @Override
    public int hashCode() {
      delay.run();
      return 1;
    }
  }
}
