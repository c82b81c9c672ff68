package dev.larder.config;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a file of Ehcache's or Caffeine's says, in Larder's terms.
 *
 * @param byName what is said of particular caches, listed or not
 * @param others what is said of any other cache that the application creates
 * @param budget the bytes of a pool that the caches share
 * @param overrulesCode whether its lifetimes replace an expiry policy from code, as Ehcache 3's do
 */
record PeerSettings(
    List<ListedCache> listed,
    Map<String, Layer> byName,
    Layer others,
    @Nullable Long budget,
    boolean overrulesCode) {

  static final PeerSettings NONE = new PeerSettings(List.of(), Map.of(), Layer.EMPTY, null, false);

  /**
   * The settings of one cache.
   *
   * @param diskIsTemporary whether what its disk level holds must not outlive the cache
   */
  record Layer(CacheSettings settings, boolean diskIsTemporary) {
    static final Layer EMPTY = new Layer(CacheSettings.EMPTY);

    Layer(CacheSettings settings) {
      this(settings, false);
    }
  }

  Layer of(String cacheName) {
    return byName.getOrDefault(cacheName, others);
  }
}
