package dev.larder.jcache;

import static java.util.Objects.requireNonNull;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.SecondLevelFailure;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/**
 * JCache's configuration with Larder's settings added.
 *
 * <pre>{@code
 * Cache<Long, Order> orders = manager.createCache("orders",
 *     new LarderConfiguration<Long, Order>()
 *         .setTypes(Long.class, Order.class)
 *         .setMaxBytes(64 << 20)
 *         .setExpireAfterWrite(Duration.ofMinutes(5)));
 * }</pre>
 *
 * <p>What is set here beats {@code larder.defaults} and gives way to {@code larder.caches}. A
 * getter is empty until its setter is called.
 */
public final class LarderConfiguration<K, V> extends MutableConfiguration<K, V> {
  /** The duration that cancels one set in {@code larder.defaults}. */
  public static final Duration NEVER = ChronoUnit.FOREVER.getDuration();

  private static final long serialVersionUID = 1L;

  private @Nullable Long maxEntries;
  private @Nullable Long maxBytes;
  private @Nullable EvictionPolicy policy;
  private @Nullable Duration expireAfterWrite;
  private @Nullable Duration expireAfterAccess;
  private @Nullable Duration refreshAfter;
  private @Nullable Duration staleIfError;
  private @Nullable Duration loadTimeout;
  private @Nullable Double expiryJitter;
  private @Nullable Boolean hitRatioCurve;
  private @Nullable String diskPath; // A Path is not Serializable.
  private @Nullable Long diskMaxBytes;
  private @Nullable String redisUri;
  private @Nullable Duration redisTimeout;
  private @Nullable Duration redisNearLifetime;
  private @Nullable String redisKeyPrefix;
  private @Nullable SecondLevelFailure secondLevelFailure;
  private @Nullable String keyCodec;
  private @Nullable String valueCodec;
  private @Nullable List<String> allowedClasses;
  private @Nullable Factory<? extends Weigher<? super K, ? super V>> weigherFactory;

  /** Starts from JCache's defaults, with none of Larder's settings given. */
  public LarderConfiguration() {}

  /** Copies a configuration, with Larder's settings if it has them. */
  public LarderConfiguration(CompleteConfiguration<K, V> configuration) {
    super(configuration);
    if (configuration instanceof LarderConfiguration<K, V> other) {
      maxEntries = other.maxEntries;
      maxBytes = other.maxBytes;
      policy = other.policy;
      expireAfterWrite = other.expireAfterWrite;
      expireAfterAccess = other.expireAfterAccess;
      refreshAfter = other.refreshAfter;
      staleIfError = other.staleIfError;
      loadTimeout = other.loadTimeout;
      expiryJitter = other.expiryJitter;
      hitRatioCurve = other.hitRatioCurve;
      diskPath = other.diskPath;
      diskMaxBytes = other.diskMaxBytes;
      redisUri = other.redisUri;
      redisTimeout = other.redisTimeout;
      redisNearLifetime = other.redisNearLifetime;
      redisKeyPrefix = other.redisKeyPrefix;
      secondLevelFailure = other.secondLevelFailure;
      keyCodec = other.keyCodec;
      valueCodec = other.valueCodec;
      allowedClasses = other.allowedClasses;
      weigherFactory = other.weigherFactory;
    }
  }

  /**
   * Bounds the number of entries, in place of a share of the manager's budget.
   *
   * @throws IllegalArgumentException if the bound is not positive
   */
  public LarderConfiguration<K, V> setMaxEntries(long maxEntries) {
    this.maxEntries = positive(maxEntries, "max-entries");
    return this;
  }

  public Optional<Long> getMaxEntries() {
    return Optional.ofNullable(maxEntries);
  }

  /**
   * Bounds the bytes on the heap, in place of a share of the manager's budget.
   *
   * @throws IllegalArgumentException if the bound is not positive
   */
  public LarderConfiguration<K, V> setMaxBytes(long maxBytes) {
    this.maxBytes = positive(maxBytes, "max-bytes");
    return this;
  }

  public Optional<Long> getMaxBytes() {
    return Optional.ofNullable(maxBytes);
  }

  /** Sets how the full cache chooses the entry to drop. */
  public LarderConfiguration<K, V> setPolicy(EvictionPolicy policy) {
    this.policy = requireNonNull(policy);
    return this;
  }

  public Optional<EvictionPolicy> getPolicy() {
    return Optional.ofNullable(policy);
  }

  /**
   * Expires an entry this long after its last write, or {@link #NEVER}. Replaces the expiry policy.
   *
   * @throws IllegalArgumentException if the duration is negative
   */
  public LarderConfiguration<K, V> setExpireAfterWrite(Duration expireAfterWrite) {
    this.expireAfterWrite = notNegative(expireAfterWrite, "expire-after-write");
    return this;
  }

  public Optional<Duration> getExpireAfterWrite() {
    return Optional.ofNullable(expireAfterWrite);
  }

  /**
   * Expires an entry this long after its last read or write, or {@link #NEVER}. Replaces the expiry
   * policy.
   *
   * @throws IllegalArgumentException if the duration is negative
   */
  public LarderConfiguration<K, V> setExpireAfterAccess(Duration expireAfterAccess) {
    this.expireAfterAccess = notNegative(expireAfterAccess, "expire-after-access");
    return this;
  }

  public Optional<Duration> getExpireAfterAccess() {
    return Optional.ofNullable(expireAfterAccess);
  }

  /**
   * Makes a read of an entry this old reload it in the background, or {@link #NEVER}.
   *
   * @throws IllegalArgumentException if the duration is not positive
   */
  public LarderConfiguration<K, V> setRefreshAfter(Duration refreshAfter) {
    this.refreshAfter = positive(refreshAfter, "refresh-after");
    return this;
  }

  public Optional<Duration> getRefreshAfter() {
    return Optional.ofNullable(refreshAfter);
  }

  /**
   * Answers a failed load with the last good value for this long after it expired, or {@link
   * #NEVER}.
   *
   * @throws IllegalArgumentException if the duration is not positive
   */
  public LarderConfiguration<K, V> setStaleIfError(Duration staleIfError) {
    this.staleIfError = positive(staleIfError, "stale-if-error");
    return this;
  }

  public Optional<Duration> getStaleIfError() {
    return Optional.ofNullable(staleIfError);
  }

  /**
   * Gives up a load that has run this long. {@link #NEVER} cancels a time-out from the defaults.
   *
   * @throws IllegalArgumentException if the duration is not positive
   */
  public LarderConfiguration<K, V> setLoadTimeout(Duration loadTimeout) {
    this.loadTimeout = positive(loadTimeout, "load-timeout");
    return this;
  }

  public Optional<Duration> getLoadTimeout() {
    return Optional.ofNullable(loadTimeout);
  }

  /**
   * Shortens each lifetime at random by up to this fraction of it: 0.1 is 10%.
   *
   * @throws IllegalArgumentException if the fraction is not from 0 to 1
   */
  public LarderConfiguration<K, V> setExpiryJitter(double expiryJitter) {
    if (!(expiryJitter >= 0 && expiryJitter <= 1)) {
      throw new IllegalArgumentException(
          "expiry-jitter must be a fraction from 0 to 1, but is " + expiryJitter);
    }
    this.expiryJitter = expiryJitter;
    return this;
  }

  public Optional<Double> getExpiryJitter() {
    return Optional.ofNullable(expiryJitter);
  }

  /** Sets whether traffic is sampled to tell the hit ratio at other sizes, over JMX. */
  public LarderConfiguration<K, V> setHitRatioCurve(boolean hitRatioCurve) {
    this.hitRatioCurve = hitRatioCurve;
    return this;
  }

  public Optional<Boolean> getHitRatioCurve() {
    return Optional.ofNullable(hitRatioCurve);
  }

  /** Keeps a second level in this directory. Needs the disk back end's jar. */
  public LarderConfiguration<K, V> setDiskPath(Path diskPath) {
    this.diskPath = diskPath.toString();
    return this;
  }

  public Optional<Path> getDiskPath() {
    return Optional.ofNullable(diskPath).map(Path::of);
  }

  /**
   * Bounds the bytes of the disk level.
   *
   * @throws IllegalArgumentException if the bound is not positive
   */
  public LarderConfiguration<K, V> setDiskMaxBytes(long diskMaxBytes) {
    this.diskMaxBytes = positive(diskMaxBytes, "disk.max-bytes");
    return this;
  }

  public Optional<Long> getDiskMaxBytes() {
    return Optional.ofNullable(diskMaxBytes);
  }

  /** Keeps the data in this Redis server. Needs the Redis back end's jar. */
  public LarderConfiguration<K, V> setRedisUri(String redisUri) {
    this.redisUri = requireNonNull(redisUri);
    return this;
  }

  public Optional<String> getRedisUri() {
    return Optional.ofNullable(redisUri);
  }

  /**
   * Sets the longest wait for Redis.
   *
   * @throws IllegalArgumentException if the duration is not positive
   */
  public LarderConfiguration<K, V> setRedisTimeout(Duration redisTimeout) {
    this.redisTimeout = positive(redisTimeout, "redis.timeout");
    return this;
  }

  public Optional<Duration> getRedisTimeout() {
    return Optional.ofNullable(redisTimeout);
  }

  /**
   * Sets how long a local copy of an entry in Redis may be served.
   *
   * @throws IllegalArgumentException if the duration is not positive
   */
  public LarderConfiguration<K, V> setRedisNearLifetime(Duration redisNearLifetime) {
    this.redisNearLifetime = positive(redisNearLifetime, "redis.near-lifetime");
    return this;
  }

  public Optional<Duration> getRedisNearLifetime() {
    return Optional.ofNullable(redisNearLifetime);
  }

  /** Sets what every Redis key of the cache starts with. */
  public LarderConfiguration<K, V> setRedisKeyPrefix(String redisKeyPrefix) {
    this.redisKeyPrefix = requireNonNull(redisKeyPrefix);
    return this;
  }

  public Optional<String> getRedisKeyPrefix() {
    return Optional.ofNullable(redisKeyPrefix);
  }

  /** Sets what the cache does while its disk or Redis level is away. */
  public LarderConfiguration<K, V> setSecondLevelFailure(SecondLevelFailure secondLevelFailure) {
    this.secondLevelFailure = requireNonNull(secondLevelFailure);
    return this;
  }

  public Optional<SecondLevelFailure> getSecondLevelFailure() {
    return Optional.ofNullable(secondLevelFailure);
  }

  /** Names the class that turns keys into a second level's bytes and back. */
  public LarderConfiguration<K, V> setKeyCodec(String keyCodec) {
    this.keyCodec = requireNonNull(keyCodec);
    return this;
  }

  public Optional<String> getKeyCodec() {
    return Optional.ofNullable(keyCodec);
  }

  /** Names the class that turns values into a second level's bytes and back. */
  public LarderConfiguration<K, V> setValueCodec(String valueCodec) {
    this.valueCodec = requireNonNull(valueCodec);
    return this;
  }

  public Optional<String> getValueCodec() {
    return Optional.ofNullable(valueCodec);
  }

  /**
   * Limits the classes that a second level's bytes may hold, by patterns such as {@code
   * com.shop.**}.
   */
  public LarderConfiguration<K, V> setAllowedClasses(List<String> allowedClasses) {
    this.allowedClasses = List.copyOf(allowedClasses);
    return this;
  }

  public Optional<List<String>> getAllowedClasses() {
    return Optional.ofNullable(allowedClasses);
  }

  /** Has entries weighed by the user's code in place of Larder's estimate. */
  public LarderConfiguration<K, V> setWeigherFactory(
      Factory<? extends Weigher<? super K, ? super V>> factory) {
    weigherFactory = requireNonNull(factory);
    return this;
  }

  public @Nullable Factory<? extends Weigher<? super K, ? super V>> getWeigherFactory() {
    return weigherFactory;
  }

  @Override
  public LarderConfiguration<K, V> setTypes(Class<K> keyType, Class<V> valueType) {
    super.setTypes(keyType, valueType);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> addCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.addCacheEntryListenerConfiguration(listener);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> removeCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.removeCacheEntryListenerConfiguration(listener);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setCacheLoaderFactory(
      @Nullable Factory<? extends CacheLoader<K, V>> factory) {
    super.setCacheLoaderFactory(factory);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setCacheWriterFactory(
      @Nullable Factory<? extends CacheWriter<? super K, ? super V>> factory) {
    super.setCacheWriterFactory(factory);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setExpiryPolicyFactory(
      @Nullable Factory<? extends ExpiryPolicy> factory) {
    super.setExpiryPolicyFactory(factory);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setReadThrough(boolean isReadThrough) {
    super.setReadThrough(isReadThrough);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setWriteThrough(boolean isWriteThrough) {
    super.setWriteThrough(isWriteThrough);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setStoreByValue(boolean isStoreByValue) {
    super.setStoreByValue(isStoreByValue);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setStatisticsEnabled(boolean enabled) {
    super.setStatisticsEnabled(enabled);
    return this;
  }

  @Override
  public LarderConfiguration<K, V> setManagementEnabled(boolean enabled) {
    super.setManagementEnabled(enabled);
    return this;
  }

  /** A plain {@link MutableConfiguration} counts as one with none of Larder's settings given. */
  @Override
  public boolean equals(@Nullable Object other) {
    return super.equals(other)
        && (other instanceof LarderConfiguration<?, ?> that
            ? Arrays.equals(additions(), that.additions())
            : Arrays.equals(additions(), new LarderConfiguration<>().additions()));
  }

  /** Leaves Larder's settings out, since a {@link MutableConfiguration} ignores them in equals. */
  @Override
  public int hashCode() {
    return super.hashCode();
  }

  private @Nullable Object[] additions() {
    return new @Nullable Object[] {
      maxEntries,
      maxBytes,
      policy,
      expireAfterWrite,
      expireAfterAccess,
      refreshAfter,
      staleIfError,
      loadTimeout,
      expiryJitter,
      hitRatioCurve,
      diskPath,
      diskMaxBytes,
      redisUri,
      redisTimeout,
      redisNearLifetime,
      redisKeyPrefix,
      secondLevelFailure,
      keyCodec,
      valueCodec,
      allowedClasses,
      weigherFactory
    };
  }

  private static long positive(long bound, String setting) {
    if (bound <= 0) {
      throw new IllegalArgumentException(setting + " must be positive, but is " + bound);
    }
    return bound;
  }

  private static Duration positive(Duration duration, String setting) {
    if (duration.isNegative() || duration.isZero()) {
      throw new IllegalArgumentException(setting + " must be positive, but is " + duration);
    }
    return duration;
  }

  private static Duration notNegative(Duration duration, String setting) {
    if (duration.isNegative()) {
      throw new IllegalArgumentException(setting + " must not be negative, but is " + duration);
    }
    return duration;
  }
}
