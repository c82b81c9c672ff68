package dev.larder.benchmarks.heap;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import dev.larder.core.EvictionPolicy;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.io.Serializable;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.ExpiryPolicyBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.jsr107.Eh107Configuration;
import org.ehcache.jsr107.EhcacheCachingProvider;

/** What is measured. Each provider is configured through its own typed configuration. */
public enum Subject {
  /** A bare {@code ConcurrentHashMap}: the ceiling. */
  MAP,
  LARDER,
  LARDER_ADAPTIVE,
  CAFFEINE,
  /** Caffeine through its own API, with no JCache. */
  CAFFEINE_ITSELF,
  EHCACHE;

  static final Duration LIFETIME = Duration.ofHours(1);

  // What Larder charges for an entry with an order of its own, and for one with a shared order.
  private static final int ORDER_BYTES = 560;
  static final int ENTRY_BYTES = 96;

  /** Opens a cache in a manager of its own, which the caller closes. */
  Cache<Long, Serializable> open(Setup setup, long maxEntries) {
    Properties settings = new Properties();
    if (setup.sharesBudget()) {
      int each = setup == Setup.AUTO ? ENTRY_BYTES : ORDER_BYTES;
      settings.setProperty("larder.budget", maxEntries * each + "B");
    }
    CachingProvider provider = provider();
    CacheManager manager =
        provider.getCacheManager(
            provider.getDefaultURI(), provider.getDefaultClassLoader(), settings);
    Cache<Long, Serializable> cache =
        manager.createCache(
            "subject",
            setup == Setup.DEFAULTS
                ? new MutableConfiguration<>()
                : configuration(setup, maxEntries));
    manager.enableStatistics(cache.getName(), setup.counts());
    return cache;
  }

  private CachingProvider provider() {
    return switch (this) {
      case LARDER, LARDER_ADAPTIVE -> new LarderCachingProvider();
      case CAFFEINE -> new CaffeineCachingProvider();
      case EHCACHE -> new EhcacheCachingProvider();
      case MAP, CAFFEINE_ITSELF -> throw new IllegalStateException(this + " is no provider");
    };
  }

  private Configuration<Long, Serializable> configuration(Setup setup, long maxEntries) {
    return switch (this) {
      case CAFFEINE -> caffeine(setup, maxEntries);
      case EHCACHE -> ehcache(setup, maxEntries);
      default -> larder(setup, maxEntries);
    };
  }

  private Configuration<Long, Serializable> larder(Setup setup, long maxEntries) {
    var configuration = new LarderConfiguration<Long, Serializable>();
    configuration.setTypes(Long.class, Serializable.class);
    configuration.setStoreByValue(setup.copies());
    if (!setup.sharesBudget()) {
      configuration.setMaxEntries(maxEntries);
    }
    configuration.setPolicy(this == LARDER ? EvictionPolicy.LRU : EvictionPolicy.ADAPTIVE);
    configuration.setHitRatioCurve(setup == Setup.CURVE);
    if (setup == Setup.EXPIRY) {
      configuration.setExpireAfterWrite(LIFETIME);
    }
    return configuration;
  }

  private static Configuration<Long, Serializable> caffeine(Setup setup, long maxEntries) {
    var configuration = new CaffeineConfiguration<Long, Serializable>();
    configuration.setTypes(Long.class, Serializable.class);
    configuration.setStoreByValue(setup.copies());
    configuration.setMaximumSize(OptionalLong.of(maxEntries));
    if (setup == Setup.EXPIRY) {
      configuration.setExpireAfterWrite(OptionalLong.of(LIFETIME.toNanos()));
    }
    return configuration;
  }

  @SuppressWarnings("deprecation") // Ehcache has no other way to copy on the heap.
  private static Configuration<Long, Serializable> ehcache(Setup setup, long maxEntries) {
    var builder =
        CacheConfigurationBuilder.newCacheConfigurationBuilder(
            Long.class, Serializable.class, ResourcePoolsBuilder.heap(maxEntries));
    if (setup == Setup.EXPIRY) {
      builder = builder.withExpiry(ExpiryPolicyBuilder.timeToLiveExpiration(LIFETIME));
    }
    if (setup.copies()) {
      builder = builder.withValueSerializingCopier();
    }
    return Eh107Configuration.fromEhcacheCacheConfiguration(builder);
  }
}
