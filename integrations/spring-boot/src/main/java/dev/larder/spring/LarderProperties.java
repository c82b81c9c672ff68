package dev.larder.spring;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.SecondLevelFailure;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.ConstructorBinding;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The names of the {@code larder.*} properties, for IDE completion and relaxed spelling. It is
 * never bound: the provider parses the values, so they mean here what they mean in a settings file.
 *
 * @param budget Bytes shared by the caches that have no bound of their own, such as 256MB or 12.5%
 *     of the heap, which is the default.
 * @param createMissing Whether a cache is created when it is first used. If false, Spring finds
 *     only the caches that code or spring.cache.cache-names created.
 * @param shrinkUnderPressure Whether the budget shrinks while the heap is nearly full.
 * @param managerMbean Whether the cache manager's MBean is registered.
 * @param defaults Settings for every cache.
 * @param caches Settings by cache name, or by a pattern such as com.shop.*.
 * @param shortPath Whether plain Cacheable methods skip most of Spring's interceptor, with the same
 *     results.
 */
@ConfigurationProperties("larder")
public record LarderProperties(
    String budget,
    @DefaultValue("true") boolean createMissing,
    @DefaultValue("true") boolean shrinkUnderPressure,
    @DefaultValue("true") boolean managerMbean,
    Cache defaults,
    Map<String, Cache> caches,
    @DefaultValue("true") boolean shortPath) {

  /** Takes every setting. */
  @ConstructorBinding
  public LarderProperties {}

  /** Leaves {@code shortPath} at its default. */
  public LarderProperties(
      String budget,
      boolean createMissing,
      boolean shrinkUnderPressure,
      boolean managerMbean,
      Cache defaults,
      Map<String, Cache> caches) {
    this(budget, createMissing, shrinkUnderPressure, managerMbean, defaults, caches, true);
  }

  /**
   * The settings of a cache.
   *
   * @param maxEntries Most entries kept on the heap.
   * @param maxBytes Most bytes kept on the heap, such as 64MB or 10%.
   * @param policy How a full cache chooses what to drop.
   * @param expireAfterWrite Lifetime after the last write, such as 30s or 5m.
   * @param expireAfterAccess Lifetime after the last read or write, such as 30s or 5m.
   * @param refreshAfter Age at which a read has the entry loaded again in the background.
   * @param storeByValue Whether keys and values are copied, which needs them to be Serializable.
   * @param statistics Whether hits, misses and times are counted.
   * @param management Whether the cache can be controlled over JMX.
   * @param hitRatioCurve Whether the hit ratios of other cache sizes are sampled.
   * @param allowedClasses Classes that bytes stored on disk or in Redis may hold.
   * @param disk A second level on disk.
   * @param redis A second level in Redis.
   * @param expiryJitter Largest part by which a lifetime is shortened at random, such as 10%.
   * @param staleIfError Time after expiry in which a failed load is answered with the last value.
   * @param loadTimeout Age at which a load is given up, such as 5s.
   * @param secondLevelFailure What calls do while the disk or Redis level is away.
   * @param keyCodec Class that turns keys into bytes for the disk or Redis level.
   * @param valueCodec Class that turns values into bytes for the disk or Redis level.
   */
  public record Cache(
      Long maxEntries,
      String maxBytes,
      @DefaultValue("lru") EvictionPolicy policy,
      String expireAfterWrite,
      String expireAfterAccess,
      String refreshAfter,
      @DefaultValue("false") boolean storeByValue,
      @DefaultValue("true") boolean statistics,
      @DefaultValue("false") boolean management,
      @DefaultValue("false") boolean hitRatioCurve,
      List<String> allowedClasses,
      Disk disk,
      Redis redis,
      @Nullable String expiryJitter,
      @Nullable String staleIfError,
      @Nullable String loadTimeout,
      @DefaultValue("fail") SecondLevelFailure secondLevelFailure,
      @Nullable String keyCodec,
      @Nullable String valueCodec) {

    /** Takes every setting. */
    @ConstructorBinding
    public Cache {}

    /** Leaves the settings after {@code redis} at their defaults. */
    public Cache(
        Long maxEntries,
        String maxBytes,
        EvictionPolicy policy,
        String expireAfterWrite,
        String expireAfterAccess,
        String refreshAfter,
        boolean storeByValue,
        boolean statistics,
        boolean management,
        boolean hitRatioCurve,
        List<String> allowedClasses,
        Disk disk,
        Redis redis) {
      this(
          maxEntries,
          maxBytes,
          policy,
          expireAfterWrite,
          expireAfterAccess,
          refreshAfter,
          storeByValue,
          statistics,
          management,
          hitRatioCurve,
          allowedClasses,
          disk,
          redis,
          null,
          null,
          null,
          SecondLevelFailure.FAIL,
          null,
          null);
    }
  }

  /**
   * The settings of a disk level.
   *
   * @param path Directory of the disk level.
   * @param maxBytes Most bytes kept on disk, such as 2GB.
   */
  public record Disk(String path, String maxBytes) {}

  /**
   * The settings of a Redis level.
   *
   * @param uri Redis server that holds the data, such as redis://localhost:6379.
   * @param timeout Longest wait for Redis, such as 2s.
   * @param nearLifetime Longest life of a copy on the heap, such as 5m.
   * @param keyPrefix Text that every Redis key starts with.
   */
  public record Redis(String uri, String timeout, String nearLifetime, String keyPrefix) {}
}
