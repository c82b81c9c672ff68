package dev.larder.examples.replay;

import dev.larder.examples.replay.report.Results.Point;
import dev.larder.examples.replay.report.Results.Run;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.management.CacheStatisticsMXBean;
import javax.cache.spi.CachingProvider;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** One cache under test, set up through its manager's properties and observed through JMX. */
final class ReplayedCache implements AutoCloseable {
  private static final MBeanServer SERVER = ManagementFactory.getPlatformMBeanServer();
  private static final AtomicInteger INSTANCES = new AtomicInteger();

  private final String name = "replay-" + INSTANCES.incrementAndGet();
  private final long entries;
  private final String policy;
  private final CacheManager manager;
  private final Cache<String, Boolean> cache;
  private long nanos;

  ReplayedCache(long entries, String policy, boolean estimatesCurve) {
    this.entries = entries;
    this.policy = policy;
    Properties settings = new Properties();
    settings.setProperty("larder.defaults.max-entries", Long.toString(entries));
    settings.setProperty("larder.defaults.policy", policy);
    settings.setProperty("larder.defaults.hit-ratio-curve", Boolean.toString(estimatesCurve));
    CachingProvider provider = Caching.getCachingProvider();
    manager =
        provider.getCacheManager(
            URI.create("larder:" + name), provider.getDefaultClassLoader(), settings);
    cache =
        manager.createCache(
            name,
            new MutableConfiguration<String, Boolean>()
                .setTypes(String.class, Boolean.class)
                .setStoreByValue(false)
                .setStatisticsEnabled(true)
                .setManagementEnabled(true));
  }

  void replay(List<String> keys) {
    long start = System.nanoTime();
    for (String key : keys) {
      if (cache.get(key) == null) {
        cache.put(key, true);
      }
    }
    nanos += System.nanoTime() - start;
  }

  Run run() throws JMException {
    CacheStatisticsMXBean statistics =
        JMX.newMXBeanProxy(
            SERVER, bean("javax.cache:type=CacheStatistics"), CacheStatisticsMXBean.class);
    return new Run(
        entries,
        policy,
        statistics.getCacheHitPercentage(),
        statistics.getCacheEvictions(),
        statistics.getCacheGets() * 1e9 / Math.max(1, nanos));
  }

  /**
   * Returns the cache's own estimate at each doubling from an eighth of its size to eight times.
   */
  List<Point> curve() throws JMException {
    ObjectName bean = bean("dev.larder:type=Cache");
    List<Point> curve = new ArrayList<>();
    for (int eighths = 1; eighths <= 64; eighths *= 2) {
      long size = entries * eighths / 8;
      Object hitRatio =
          SERVER.invoke(bean, "hitRatioAt", new Object[] {size}, new String[] {"long"});
      curve.add(new Point(size, 100 * (Double) hitRatio));
    }
    return curve;
  }

  @Override
  public void close() {
    manager.close();
  }

  private ObjectName bean(String type) throws JMException {
    return SERVER.queryNames(new ObjectName(type + ",Cache=" + name + ",*"), null).stream()
        .findAny()
        .orElseThrow(() -> new JMException("the provider registered no bean " + type));
  }
}
