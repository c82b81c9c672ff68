package dev.larder.jcache.integration;

import static dev.larder.core.store.Expiring.NEVER;

import dev.larder.core.expiry.LifetimeRule;
import dev.larder.core.log.Warning;
import java.util.function.Function;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** Asks an expiry policy for lifetimes, and goes on with a default if it fails. */
public final class PolicyRule implements LifetimeRule {
  private final String cacheName;
  private final ExpiryPolicy policy;
  private final Warning failing = Warning.once(PolicyRule.class);

  private PolicyRule(String cacheName, ExpiryPolicy policy) {
    this.cacheName = cacheName;
    this.policy = policy;
  }

  /** JCache's own policies always give the same answers, and so are asked only once. */
  public static LifetimeRule of(String cacheName, ExpiryPolicy policy) {
    LifetimeRule rule = new PolicyRule(cacheName, policy);
    boolean stock =
        policy instanceof EternalExpiryPolicy
            || policy instanceof CreatedExpiryPolicy
            || policy instanceof ModifiedExpiryPolicy
            || policy instanceof AccessedExpiryPolicy
            || policy instanceof TouchedExpiryPolicy;
    return stock ? new Fixed(rule.afterCreation(), rule.afterUpdate(), rule.afterRead()) : rule;
  }

  @Override
  public long afterCreation() {
    return ask(ExpiryPolicy::getExpiryForCreation, NEVER);
  }

  @Override
  public long afterUpdate() {
    return ask(ExpiryPolicy::getExpiryForUpdate, UNCHANGED);
  }

  @Override
  public long afterRead() {
    return ask(ExpiryPolicy::getExpiryForAccess, UNCHANGED);
  }

  private long ask(Function<ExpiryPolicy, @Nullable Duration> question, long fallback) {
    Duration duration;
    try {
      duration = question.apply(policy);
    } catch (Throwable failure) {
      Interrupts.restoreAfter(failure);
      failing.say(() -> "The expiry policy of cache '" + cacheName + "' failed", failure);
      return fallback;
    }
    if (duration == null) {
      return fallback;
    }
    return duration.isEternal()
        ? NEVER
        : duration.getTimeUnit().toNanos(duration.getDurationAmount());
  }
}
