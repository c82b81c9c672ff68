package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderConfiguration;
import io.quarkus.cache.runtime.CacheBuildConfig;
import io.quarkus.cache.runtime.CacheBuildConfig.CacheTypeBuildConfig;
import io.quarkus.cache.runtime.CacheConfig.CaffeineConfig;
import io.quarkus.cache.runtime.CacheConfig.CaffeineConfig.CaffeineCacheConfig;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jboss.logging.Logger;

/** Carries {@code quarkus.cache.caffeine.*} over, and says at the start what has no effect. */
final class CaffeineSettings {
  private static final Logger LOG = Logger.getLogger(CaffeineSettings.class);
  private static final String PREFIX = "quarkus.cache.caffeine.";

  private final CaffeineConfig caffeine;
  private final CacheBuildConfig types;

  CaffeineSettings(CaffeineConfig caffeine, CacheBuildConfig types) {
    this.caffeine = caffeine;
    this.types = types;
  }

  /** Returns the configuration to create a cache with. */
  LarderConfiguration<Object, Object> of(String cache) {
    var target = new LarderConfiguration<Object, Object>().setStoreByValue(false);
    given(cache, CaffeineCacheConfig::expireAfterWrite).ifPresent(target::setExpireAfterWrite);
    given(cache, CaffeineCacheConfig::expireAfterAccess).ifPresent(target::setExpireAfterAccess);
    size(cache).ifPresent(entries -> target.setMaxEntries(entries == 0 ? 1 : entries));
    return target;
  }

  /** Applies what a configuration cannot say, and warns of what Larder's settings overrule. */
  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  void follow(QuarkusCache cache) {
    String name = cache.getName();
    LarderConfiguration<?, ?> asked = of(name);
    LarderConfiguration<?, ?> inForce = cache.store.getConfiguration(LarderConfiguration.class);
    boolean sizeHolds = asked.getMaxEntries().equals(inForce.getMaxEntries());
    cache.keepsNothing = sizeHolds && size(name).equals(Optional.of(0L));
    CaffeineCacheConfig own = caffeine.cachesConfig().get(name);
    if (own == null) {
      return;
    }
    String reason = "a setting under larder.caches overrules it";
    if (own.maximumSize().isPresent() && !sizeHolds) {
      warn("maximum-size", name, reason);
    }
    if (differs(own.expireAfterWrite(), inForce.getExpireAfterWrite())) {
      warn("expire-after-write", name, reason);
    }
    if (differs(own.expireAfterAccess(), inForce.getExpireAfterAccess())) {
      warn("expire-after-access", name, reason);
    }
  }

  /** Unlike Caffeine's caches, Larder's have meters unless they are turned off. */
  boolean isMetered(String cache, boolean hasMicrometer) {
    Optional<Boolean> wanted = given(cache, CaffeineCacheConfig::metricsEnabled);
    if (!hasMicrometer && wanted.orElse(false)) {
      warn("metrics-enabled", cache, "the application has no Micrometer extension");
    }
    return hasMicrometer && wanted.orElse(true);
  }

  /** Warns of the settings that apply to none of Larder's caches. */
  void warnOfOthersThan(Set<String> caches) {
    String noCapacity = "Larder's tables grow by themselves";
    if (caffeine.defaultConfig().initialCapacity().isPresent()) {
      LOG.warnf("%sinitial-capacity has no effect on Larder's caches: %s", PREFIX, noCapacity);
    }
    caffeine
        .cachesConfig()
        .forEach(
            (name, own) -> {
              if (caches.contains(name)) {
                own.initialCapacity().ifPresent(any -> warn("initial-capacity", name, noCapacity));
              } else if (!staysOnCaffeine(name)) {
                warn("*", name, "no cache of that name is on Larder or Caffeine");
              }
            });
  }

  private boolean staysOnCaffeine(String cache) {
    CacheTypeBuildConfig own = types.cacheTypeByName().get(cache);
    return CacheBuildConfig.CAFFEINE_CACHE_TYPE.equals(own == null ? types.type() : own.type());
  }

  private <T> Optional<T> given(String cache, Function<CaffeineCacheConfig, Optional<T>> setting) {
    CaffeineCacheConfig defaults = caffeine.defaultConfig();
    return setting
        .apply(caffeine.cachesConfig().getOrDefault(cache, defaults))
        .or(() -> setting.apply(defaults));
  }

  private Optional<Long> size(String cache) {
    return given(cache, own -> own.maximumSize().stream().boxed().findAny());
  }

  private static boolean differs(Optional<Duration> asked, Optional<Duration> inForce) {
    return asked.isPresent() && !asked.equals(inForce);
  }

  private static void warn(String setting, String cache, String reason) {
    LOG.warnf("%s%s has no effect on cache '%s': %s", PREFIX, setting, cache, reason);
  }
}
