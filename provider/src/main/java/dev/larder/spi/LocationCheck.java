package dev.larder.spi;

/** A {@link BackendFactory} that can tell beforehand whether a cache could use a location. */
public interface LocationCheck {
  /**
   * Fails as {@link BackendFactory#open} would if the location is taken or cannot be written, but
   * reads and changes no entry.
   *
   * @throws javax.cache.CacheException if the location cannot be used
   */
  void check(String cacheName, String location);
}
