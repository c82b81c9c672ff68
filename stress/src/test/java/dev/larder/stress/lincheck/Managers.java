package dev.larder.stress.lincheck;

import dev.larder.jcache.LarderCachingProvider;
import java.util.Properties;
import javax.cache.CacheManager;

final class Managers {
  private Managers() {}

  /**
   * Returns a manager whose caches no thread but Lincheck's touches. The heap's guard would come on
   * the JVM's own thread, and the model checker only pretends to wake a thread that waits for a
   * lock, so that lock's queue would never move again.
   */
  static CacheManager unguarded() {
    Properties settings = new Properties();
    settings.setProperty("larder.shrink-under-pressure", "false");
    return new LarderCachingProvider().getCacheManager(null, null, settings);
  }
}
