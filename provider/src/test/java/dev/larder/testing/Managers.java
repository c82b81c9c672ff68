package dev.larder.testing;

import dev.larder.core.time.Time;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.manager.LarderCacheManager;
import java.net.URI;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.CacheManager;

/** Opens managers that share nothing with other tests. Settings are given as "name=value". */
public final class Managers {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private Managers() {}

  public static CacheManager open(String... settings) {
    return open((Time) null, settings);
  }

  public static CacheManager open(Time time, String... settings) {
    Properties properties = new Properties();
    for (String setting : settings) {
      int equals = setting.indexOf('=');
      properties.setProperty(setting.substring(0, equals), setting.substring(equals + 1));
    }
    return new LarderCacheManager(
        new LarderCachingProvider(),
        URI.create("larder:test-" + COUNT.incrementAndGet()),
        Managers.class.getClassLoader(),
        properties,
        time,
        closed -> {});
  }
}
