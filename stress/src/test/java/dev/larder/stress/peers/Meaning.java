package dev.larder.stress.peers;

import dev.larder.jcache.LarderConfiguration;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;
import javax.cache.Cache;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;

/** What a provider made of a cache's description, in terms that all providers share. */
record Meaning(
    Class<?> keyType,
    Class<?> valueType,
    Optional<Long> maxEntries,
    Optional<Long> maxBytes,
    Optional<Duration> afterWrite,
    Optional<Duration> afterAccess,
    boolean statistics,
    boolean management,
    boolean readThrough) {

  @SuppressWarnings("unchecked")
  static Meaning of(
      Cache<Object, Object> cache,
      Optional<Long> maxEntries,
      Optional<Long> maxBytes,
      Optional<Duration> afterWrite,
      Optional<Duration> afterAccess) {
    Configuration<?, ?> standard = cache.getConfiguration(Configuration.class);
    return new Meaning(
        standard.getKeyType(),
        standard.getValueType(),
        maxEntries,
        maxBytes,
        afterWrite,
        afterAccess,
        hasBean("CacheStatistics", cache),
        hasBean("CacheConfiguration", cache),
        standard instanceof CompleteConfiguration<?, ?> complete && complete.isReadThrough());
  }

  private static boolean hasBean(String type, Cache<?, ?> cache) {
    return ManagementFactory.getPlatformMBeanServer().queryNames(null, null).stream()
        .anyMatch(
            name ->
                type.equals(name.getKeyProperty("type"))
                    && cache.getName().equals(name.getKeyProperty("Cache")));
  }

  @SuppressWarnings("unchecked")
  static Meaning onLarder(Cache<Object, Object> cache) {
    LarderConfiguration<?, ?> own = cache.getConfiguration(LarderConfiguration.class);
    return of(
        cache,
        own.getMaxEntries(),
        own.getMaxBytes(),
        own.getExpireAfterWrite(),
        own.getExpireAfterAccess());
  }
}
