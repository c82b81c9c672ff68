package dev.larder.disk;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import dev.larder.spi.LocationCheck;
import java.time.InstantSource;

/** Opens the disk levels of one cache manager. */
public final class DiskBackendFactory implements BackendFactory, LocationCheck {
  private final Sweeper sweeper = new Sweeper();

  /** Called by {@link java.util.ServiceLoader}. */
  public DiskBackendFactory() {}

  @Override
  public String name() {
    return "disk";
  }

  @Override
  public Backend open(BackendSpec spec, BackendListener listener) {
    return DiskBackend.open(spec, listener, sweeper, InstantSource.system());
  }

  @Override
  public void check(String cacheName, String location) {
    DiskBackend.check(cacheName, location);
  }
}
