package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderCachingProvider;
import io.quarkus.cache.CacheManagerInfo;
import io.quarkus.cache.runtime.CacheConfig;
import io.quarkus.runtime.RuntimeValue;
import io.quarkus.runtime.ShutdownContext;
import io.quarkus.runtime.annotations.Recorder;
import java.net.URI;
import java.util.Properties;
import javax.cache.CacheManager;
import org.eclipse.microprofile.config.ConfigProvider;

/** What the extension does when the application starts. Public for the build steps alone. */
@Recorder
public class LarderRecorder {
  private static final URI MANAGER_URI = URI.create("larder:quarkus");

  private final RuntimeValue<CacheConfig> cacheConfig;

  public LarderRecorder(RuntimeValue<CacheConfig> cacheConfig) {
    this.cacheConfig = cacheConfig;
  }

  /** Opens the application's cache manager, with statistics on by default if there are meters. */
  public RuntimeValue<CacheManager> openManager(boolean metered, ShutdownContext shutdown) {
    Properties settings = ApplicationSettings.of(ConfigProvider.getConfig());
    if (metered) {
      settings.setProperty("larder.fallback.statistics", "true");
    }
    // A provider of its own: the shared one ignores the settings if it knows the URI already.
    var provider = new LarderCachingProvider();
    shutdown.addLastShutdownTask(provider::close);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return new RuntimeValue<>(provider.getCacheManager(MANAGER_URI, loader, settings));
  }

  /** Returns the back end that keeps Quarkus's caches in that manager. */
  public CacheManagerInfo backEnd(RuntimeValue<CacheManager> manager, ShutdownContext shutdown) {
    var workers = new Workers(manager.getValue().getClassLoader());
    shutdown.addLastShutdownTask(workers::close);
    return new BackEnd(manager.getValue(), cacheConfig.getValue().caffeine(), workers);
  }
}
