package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderCachingProvider;
import io.quarkus.cache.CacheManagerInfo;
import io.quarkus.cache.runtime.CacheBuildConfig;
import io.quarkus.cache.runtime.CacheConfig;
import io.quarkus.runtime.RuntimeValue;
import io.quarkus.runtime.ShutdownContext;
import io.quarkus.runtime.annotations.Recorder;
import io.smallrye.config.SmallRyeConfig;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import javax.cache.CacheManager;
import org.eclipse.microprofile.config.ConfigProvider;

/** What the extension does when the application starts. Public for the build steps alone. */
@Recorder
public class LarderRecorder {
  /** Larder's value of {@code quarkus.cache.type}. */
  public static final String CACHE_TYPE = "larder";

  /** Where Qute keeps the output of {@code #cached} sections. */
  public static final String QUTE_CACHE = "qute-cache";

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
    for (String level : List.of("disk.path", "redis.uri")) {
      // Qute's rendered nodes cannot leave the heap.
      if (settings.containsKey("larder.defaults." + level)) {
        settings.putIfAbsent("larder.caches." + QUTE_CACHE + "." + level, "none");
      }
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
    CacheBuildConfig types =
        ConfigProvider.getConfig()
            .unwrap(SmallRyeConfig.class)
            .getConfigMapping(CacheBuildConfig.class);
    var caffeine = new CaffeineSettings(cacheConfig.getValue().caffeine(), types);
    return new BackEnd(manager.getValue(), caffeine, workers);
  }
}
