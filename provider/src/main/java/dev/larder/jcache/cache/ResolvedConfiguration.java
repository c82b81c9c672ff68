package dev.larder.jcache.cache;

import static dev.larder.config.Setting.EXPIRE_AFTER_ACCESS;
import static dev.larder.config.Setting.EXPIRE_AFTER_WRITE;

import dev.larder.config.CacheSettings;
import dev.larder.config.ManagerSettings;
import dev.larder.config.Setting;
import dev.larder.hibernate.RegionGuard;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.jcache.Weigher;
import java.time.Duration;
import java.util.Optional;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.EternalExpiryPolicy;
import org.jspecify.annotations.Nullable;

/**
 * What is in force for one cache. From strongest to weakest: the settings under its exact name,
 * those under patterns, what its code changed from JCache's defaults, {@code larder.defaults}, the
 * settings of Ehcache or Caffeine, and {@code larder.fallback}.
 */
public final class ResolvedConfiguration<K, V> {
  private static final Duration LONGEST_LIFETIME = Duration.ofNanos(Long.MAX_VALUE);

  private final MutableConfiguration<K, V> jcache;
  private final CacheSettings settings;
  private final @Nullable Factory<? extends Weigher<? super K, ? super V>> weigherFactory;
  private final boolean unbounded;
  private final boolean keepsOwnPolicy;

  private ResolvedConfiguration(String name, Configuration<K, V> given, ManagerSettings manager) {
    jcache = copyOf(given);
    CacheSettings defaults = manager.defaults();
    CacheSettings patterns = manager.matching(name);
    CacheSettings peer = manager.peerOf(name);
    CacheSettings fallback = manager.fallback();
    // Hibernate serves stale query results if this region loses an entry.
    boolean mustKeepEntries = RegionGuard.holdsTimestamps(name);
    if (mustKeepEntries) {
      defaults = withoutLosses(defaults);
      patterns = withoutLosses(patterns);
      fallback = withoutLosses(fallback);
      peer = manager.peerNames(name) ? peer : withoutLosses(peer);
    }
    if (hasOwnPolicy(jcache)) {
      defaults = withoutLifetimes(defaults);
      fallback = withoutLifetimes(fallback);
      peer = manager.peerOverrulesCode() ? peer : withoutLifetimes(peer);
    }
    CacheSettings code = flagsChangedIn(jcache);
    if (given instanceof LarderConfiguration<K, V> larder) {
      code = settingsOf(larder).over(code);
      weigherFactory = larder.getWeigherFactory();
    } else {
      weigherFactory = null;
    }
    settings =
        manager.named(name).over(patterns.over(code.over(defaults.over(peer.over(fallback)))));
    unbounded = mustKeepEntries && !settings.isBounded();

    jcache.setStoreByValue(settings.isOn(Setting.STORE_BY_VALUE));
    jcache.setStatisticsEnabled(settings.isOn(Setting.STATISTICS));
    jcache.setManagementEnabled(settings.isOn(Setting.MANAGEMENT));
    boolean replacesPolicy =
        settings.mentions(EXPIRE_AFTER_WRITE) || settings.mentions(EXPIRE_AFTER_ACCESS);
    keepsOwnPolicy = hasOwnPolicy(jcache) && !replacesPolicy;
    if (replacesPolicy) {
      jcache.setExpiryPolicyFactory(SettingsExpiryPolicy.factoryOf(settings));
    }
  }

  public static <K, V> ResolvedConfiguration<K, V> of(
      String cacheName, Configuration<K, V> given, ManagerSettings settings) {
    return new ResolvedConfiguration<>(cacheName, given, settings);
  }

  /** Returns the cache's own copy of the standard configuration, with the settings applied. */
  public MutableConfiguration<K, V> jcache() {
    return jcache;
  }

  /** Returns the settings in force. They hold a lifetime only if it beat the code's policy. */
  public CacheSettings settings() {
    return settings;
  }

  public @Nullable Factory<? extends Weigher<? super K, ? super V>> weigherFactory() {
    return weigherFactory;
  }

  /** Returns whether the cache must keep every entry, and so stays out of the shared budget. */
  public boolean unbounded() {
    return unbounded;
  }

  /** Returns whether an expiry policy from the cache's code is in force. */
  public boolean keepsOwnPolicy() {
    return keepsOwnPolicy;
  }

  /** Returns a new typed configuration of the cache, given what may have changed since creation. */
  public LarderConfiguration<K, V> toLarderConfiguration(
      CompleteConfiguration<K, V> standard, CacheSettings inForce) {
    var typed = new LarderConfiguration<>(standard);
    Optional.ofNullable(inForce.get(Setting.MAX_ENTRIES)).ifPresent(typed::setMaxEntries);
    Optional.ofNullable(inForce.get(Setting.MAX_BYTES)).ifPresent(typed::setMaxBytes);
    Optional.ofNullable(inForce.get(Setting.POLICY)).ifPresent(typed::setPolicy);
    Optional.ofNullable(inForce.get(EXPIRE_AFTER_WRITE)).ifPresent(typed::setExpireAfterWrite);
    Optional.ofNullable(inForce.get(EXPIRE_AFTER_ACCESS)).ifPresent(typed::setExpireAfterAccess);
    Optional.ofNullable(inForce.get(Setting.REFRESH_AFTER)).ifPresent(typed::setRefreshAfter);
    Optional.ofNullable(inForce.get(Setting.HIT_RATIO_CURVE)).ifPresent(typed::setHitRatioCurve);
    Optional.ofNullable(inForce.get(Setting.DISK_PATH)).ifPresent(typed::setDiskPath);
    Optional.ofNullable(inForce.get(Setting.DISK_MAX_BYTES)).ifPresent(typed::setDiskMaxBytes);
    Optional.ofNullable(inForce.get(Setting.REDIS_URI)).ifPresent(typed::setRedisUri);
    Optional.ofNullable(inForce.get(Setting.REDIS_TIMEOUT)).ifPresent(typed::setRedisTimeout);
    Optional.ofNullable(inForce.get(Setting.REDIS_NEAR_LIFETIME))
        .ifPresent(typed::setRedisNearLifetime);
    Optional.ofNullable(inForce.get(Setting.REDIS_KEY_PREFIX)).ifPresent(typed::setRedisKeyPrefix);
    Optional.ofNullable(inForce.get(Setting.STALE_IF_ERROR)).ifPresent(typed::setStaleIfError);
    Optional.ofNullable(inForce.get(Setting.LOAD_TIMEOUT)).ifPresent(typed::setLoadTimeout);
    Optional.ofNullable(inForce.get(Setting.EXPIRY_JITTER)).ifPresent(typed::setExpiryJitter);
    Optional.ofNullable(inForce.get(Setting.SECOND_LEVEL_FAILURE))
        .ifPresent(typed::setSecondLevelFailure);
    Optional.ofNullable(inForce.get(Setting.KEY_CODEC)).ifPresent(typed::setKeyCodec);
    Optional.ofNullable(inForce.get(Setting.VALUE_CODEC)).ifPresent(typed::setValueCodec);
    Optional.ofNullable(inForce.get(Setting.ALLOWED_CLASSES)).ifPresent(typed::setAllowedClasses);
    Optional.ofNullable(weigherFactory).ifPresent(typed::setWeigherFactory);
    return typed;
  }

  private static <K, V> MutableConfiguration<K, V> copyOf(Configuration<K, V> given) {
    if (given instanceof CompleteConfiguration<K, V> complete) {
      return new MutableConfiguration<>(complete);
    }
    return new MutableConfiguration<K, V>()
        .setTypes(given.getKeyType(), given.getValueType())
        .setStoreByValue(given.isStoreByValue());
  }

  private static boolean hasOwnPolicy(CompleteConfiguration<?, ?> code) {
    return !EternalExpiryPolicy.factoryOf().equals(code.getExpiryPolicyFactory());
  }

  private static CacheSettings withoutLifetimes(CacheSettings settings) {
    return settings.without(EXPIRE_AFTER_WRITE, EXPIRE_AFTER_ACCESS);
  }

  private static CacheSettings withoutLosses(CacheSettings settings) {
    return settings.without(
        Setting.MAX_ENTRIES,
        Setting.MAX_BYTES,
        EXPIRE_AFTER_WRITE,
        EXPIRE_AFTER_ACCESS,
        Setting.EXPIRY_JITTER,
        Setting.STALE_IF_ERROR,
        Setting.KEY_CODEC,
        Setting.VALUE_CODEC,
        Setting.DISK_PATH,
        Setting.DISK_MAX_BYTES);
  }

  private static CacheSettings flagsChangedIn(CompleteConfiguration<?, ?> code) {
    CacheSettings flags = CacheSettings.EMPTY;
    if (!code.isStoreByValue()) {
      flags = flags.with(Setting.STORE_BY_VALUE, false);
    }
    if (code.isStatisticsEnabled()) {
      flags = flags.with(Setting.STATISTICS, true);
    }
    if (code.isManagementEnabled()) {
      flags = flags.with(Setting.MANAGEMENT, true);
    }
    return flags;
  }

  private static CacheSettings settingsOf(LarderConfiguration<?, ?> code) {
    CacheSettings s = CacheSettings.EMPTY;
    s = with(s, Setting.MAX_ENTRIES, code.getMaxEntries());
    s = with(s, Setting.MAX_BYTES, code.getMaxBytes());
    s = with(s, Setting.POLICY, code.getPolicy());
    s = with(s, EXPIRE_AFTER_WRITE, code.getExpireAfterWrite());
    s = with(s, EXPIRE_AFTER_ACCESS, code.getExpireAfterAccess());
    s = with(s, Setting.REFRESH_AFTER, code.getRefreshAfter());
    s = with(s, Setting.HIT_RATIO_CURVE, code.getHitRatioCurve());
    s = with(s, Setting.DISK_PATH, code.getDiskPath());
    s = with(s, Setting.DISK_MAX_BYTES, code.getDiskMaxBytes());
    s = with(s, Setting.REDIS_URI, code.getRedisUri());
    s = with(s, Setting.REDIS_TIMEOUT, code.getRedisTimeout());
    s = with(s, Setting.REDIS_NEAR_LIFETIME, code.getRedisNearLifetime());
    s = with(s, Setting.REDIS_KEY_PREFIX, code.getRedisKeyPrefix());
    s = with(s, Setting.STALE_IF_ERROR, code.getStaleIfError());
    s = with(s, Setting.LOAD_TIMEOUT, code.getLoadTimeout());
    s = with(s, Setting.EXPIRY_JITTER, code.getExpiryJitter());
    s = with(s, Setting.SECOND_LEVEL_FAILURE, code.getSecondLevelFailure());
    s = with(s, Setting.KEY_CODEC, code.getKeyCodec());
    s = with(s, Setting.VALUE_CODEC, code.getValueCodec());
    return with(s, Setting.ALLOWED_CLASSES, code.getAllowedClasses());
  }

  private static <T> CacheSettings with(
      CacheSettings layer, Setting<T> setting, Optional<T> value) {
    return value.map(given -> layer.with(setting, isNever(given) ? null : given)).orElse(layer);
  }

  private static boolean isNever(Object value) {
    return value instanceof Duration duration && duration.compareTo(LONGEST_LIFETIME) > 0;
  }
}
