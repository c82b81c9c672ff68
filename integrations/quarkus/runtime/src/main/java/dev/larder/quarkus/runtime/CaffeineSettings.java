package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderConfiguration;
import io.quarkus.cache.runtime.CacheConfig.CaffeineConfig;
import io.quarkus.cache.runtime.CacheConfig.CaffeineConfig.CaffeineCacheConfig;
import java.time.Duration;
import java.util.OptionalLong;

/**
 * Carries {@code quarkus.cache.caffeine.*} over. Adding Larder to an application must not turn its
 * caches that expire into ones that never do.
 */
final class CaffeineSettings {
  private CaffeineSettings() {}

  static void apply(CaffeineConfig caffeine, String cacheName, LarderConfiguration<?, ?> target) {
    CaffeineCacheConfig defaults = caffeine.defaultConfig();
    CaffeineCacheConfig own = caffeine.cachesConfig().getOrDefault(cacheName, defaults);
    own.expireAfterWrite().or(defaults::expireAfterWrite).ifPresent(target::setExpireAfterWrite);
    own.expireAfterAccess().or(defaults::expireAfterAccess).ifPresent(target::setExpireAfterAccess);
    OptionalLong size = own.maximumSize().isPresent() ? own.maximumSize() : defaults.maximumSize();
    size.ifPresent(
        entries -> {
          if (entries == 0) {
            target.setExpireAfterWrite(Duration.ZERO); // Caffeine's way to keep nothing.
          } else {
            target.setMaxEntries(entries);
          }
        });
  }
}
