package dev.larder.spi;

import java.time.Duration;

/**
 * The settings of one cache's back end, with defaults filled in.
 *
 * @param cacheName any text; several caches may be given one location
 * @param location {@code disk.path} or {@code redis.uri}, which may hold a password
 * @param maxBytes {@code disk.max-bytes}
 * @param timeout {@code redis.timeout}
 * @param keyPrefix {@code redis.key-prefix}
 */
public record BackendSpec(
    String cacheName, String location, long maxBytes, Duration timeout, String keyPrefix) {
  @Override
  public String toString() {
    return "the back end of cache '" + cacheName + "'";
  }
}
