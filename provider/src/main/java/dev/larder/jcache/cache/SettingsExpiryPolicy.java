package dev.larder.jcache.cache;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import javax.cache.configuration.Factory;
import javax.cache.expiry.Duration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;

/** Expresses the {@code expire-after-*} settings as one of JCache's own policies. */
final class SettingsExpiryPolicy {
  private SettingsExpiryPolicy() {}

  /** No JCache policy can hold both limits; with both set, this gives the one after a write. */
  static Factory<ExpiryPolicy> factoryOf(CacheSettings settings) {
    var afterWrite = settings.get(Setting.EXPIRE_AFTER_WRITE);
    if (afterWrite != null) {
      return ModifiedExpiryPolicy.factoryOf(roundedUp(afterWrite));
    }
    var afterAccess = settings.get(Setting.EXPIRE_AFTER_ACCESS);
    return afterAccess == null
        ? EternalExpiryPolicy.factoryOf()
        : TouchedExpiryPolicy.factoryOf(roundedUp(afterAccess));
  }

  private static Duration roundedUp(java.time.Duration duration) {
    return new Duration(MILLISECONDS, duration.plusNanos(999_999).toMillis());
  }
}
