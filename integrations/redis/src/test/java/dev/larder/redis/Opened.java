package dev.larder.redis;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import java.time.Duration;

/** A back end of the cache {@code c} with no provider over it, on connections of its own. */
final class Opened implements BackendListener, AutoCloseable {
  final Backend backend;

  Opened(String uri) {
    BackendSpec spec = new BackendSpec("c", uri, 0, Duration.ofSeconds(20), "larder:");
    backend = new RedisBackendFactory().open(spec, this);
  }

  @Override
  public void evicted(byte[] key, byte[] value) {}

  @Override
  public void expired(byte[] key, byte[] value) {}

  @Override
  public boolean wantsValues() {
    return false;
  }

  @Override
  public void invalidated(byte[] key) {}

  @Override
  public void invalidatedAll() {}

  @Override
  public void close() {
    backend.close();
  }
}
