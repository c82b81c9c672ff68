package dev.larder.redis;

import dev.larder.jcache.LarderCachingProvider;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** One instance of an application: a cache manager with connections and a heap of its own. */
final class Node implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  final CacheManager manager;
  private final String name = "node" + COUNT.incrementAndGet();

  /** Each setting is {@code name=value}, and applies to every cache. */
  Node(String redisUri, String... settings) {
    this(Node.class.getClassLoader(), redisUri, settings);
  }

  Node(ClassLoader application, String redisUri, String... settings) {
    Properties properties = new Properties();
    properties.put("larder.defaults.redis.uri", redisUri);
    properties.put("larder.defaults.redis.timeout", "20s");
    properties.put("larder.defaults.redis.near-lifetime", "1h");
    properties.put("larder.defaults.statistics", "true");
    properties.put("larder.defaults.management", "true");
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      properties.put("larder.defaults." + parts[0], parts[1]);
    }
    manager =
        new LarderCachingProvider()
            .getCacheManager(URI.create("larder:" + name), application, properties);
  }

  <K, V> Cache<K, V> cache(String cacheName) {
    return manager.createCache(cacheName, new MutableConfiguration<K, V>());
  }

  /** Reads an attribute of Larder's MBean for a cache. */
  Object attribute(String cacheName, String attribute) {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    try {
      String pattern = "dev.larder:type=Cache,CacheManager=larder.%s,Cache=%s";
      return beans.getAttribute(new ObjectName(pattern.formatted(name, cacheName)), attribute);
    } catch (JMException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    manager.close();
  }
}
