package dev.larder.jcache.cache;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.engine.Blueprint;
import dev.larder.core.engine.Bounds;
import dev.larder.core.expiry.LifetimeRule;
import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Timing;
import dev.larder.core.store.KeyDeadlockException;
import dev.larder.core.value.Forms;
import dev.larder.jcache.Weigher;
import dev.larder.jcache.integration.Customisations;
import dev.larder.jcache.integration.Interrupts;
import dev.larder.jcache.integration.PolicyRule;
import javax.cache.CacheException;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoaderException;

/** Translates a cache's configuration into the terms of the core. */
final class Blueprints {
  private Blueprints() {}

  static <K, V> Blueprint<K, V> of(
      String name,
      ResolvedConfiguration<K, V> configuration,
      Forms<K, V> forms,
      ManagerContext context,
      Customisations made) {
    CacheSettings settings = configuration.settings();
    ExpiryPolicy policy =
        made.create(configuration.jcache().getExpiryPolicyFactory(), "expiry policy");
    Weigher<? super K, ? super V> weigher =
        made.createIfAny(configuration.weigherFactory(), "weigher");
    var bounds =
        new Bounds<K, V>(
            requireNonNull(settings.get(Setting.POLICY)),
            requireNonNullElse(settings.get(Setting.MAX_ENTRIES), Bounds.NONE),
            requireNonNullElse(settings.get(Setting.MAX_BYTES), Bounds.NONE),
            weigher == null ? null : (key, value) -> weigh(name, weigher, key, value),
            context.budget(),
            configuration.unbounded());
    var lifetimes = new Lifetimes(timing(PolicyRule.of(name, policy), settings), context.time());
    return new Blueprint<>(name, bounds, lifetimes, forms, context.background(), Blueprints::fault);
  }

  private static Timing timing(LifetimeRule rule, CacheSettings settings) {
    // By itself, a limit after access is expressed by the policy.
    boolean bothLimits = settings.get(Setting.EXPIRE_AFTER_WRITE) != null;
    return new Timing(
        rule,
        bothLimits ? Timing.nanosOf(settings.get(Setting.EXPIRE_AFTER_ACCESS)) : NEVER,
        Timing.nanosOf(settings.get(Setting.REFRESH_AFTER)),
        Timing.nanosOf(settings.get(Setting.STALE_IF_ERROR)),
        Timing.nanosOf(settings.get(Setting.LOAD_TIMEOUT)),
        requireNonNullElse(settings.get(Setting.EXPIRY_JITTER), 0.0));
  }

  private static RuntimeException fault(String message, Exception cause) {
    return cause instanceof KeyDeadlockException
        ? new CacheException(message, cause)
        : new CacheLoaderException(message, cause);
  }

  private static <K, V> int weigh(
      String name, Weigher<? super K, ? super V> weigher, K key, V value) {
    int weight;
    try {
      weight = weigher.weigh(key, value);
    } catch (Exception e) {
      Interrupts.restoreAfter(e);
      throw new CacheException("The weigher of cache '" + name + "' failed", e);
    }
    if (weight < 0) {
      throw new CacheException("The weigher of cache '" + name + "' returned " + weight);
    }
    return weight;
  }
}
