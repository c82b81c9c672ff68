package dev.larder.quarkus.deployment;

import static io.quarkus.deployment.annotations.ExecutionTime.RUNTIME_INIT;

import dev.larder.quarkus.runtime.LarderRecorder;
import io.quarkus.arc.deployment.AdditionalBeanBuildItem;
import io.quarkus.arc.deployment.ExcludedTypeBuildItem;
import io.quarkus.arc.deployment.SyntheticBeanBuildItem;
import io.quarkus.bootstrap.classloading.QuarkusClassLoader;
import io.quarkus.cache.deployment.CacheManagerInfoBuildItem;
import io.quarkus.cache.deployment.spi.AdditionalCacheNameBuildItem;
import io.quarkus.cache.runtime.CacheBuildConfig;
import io.quarkus.deployment.annotations.BuildProducer;
import io.quarkus.deployment.annotations.BuildStep;
import io.quarkus.deployment.builditem.FeatureBuildItem;
import io.quarkus.deployment.builditem.ShutdownContextBuildItem;
import io.quarkus.deployment.metrics.MetricsCapabilityBuildItem;
import io.quarkus.runtime.RuntimeValue;
import io.quarkus.runtime.metrics.MetricsFactory;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Optional;
import javax.cache.CacheManager;

/** Offers Larder to the cache extension as a back end, and its JCache manager as a bean. */
public final class LarderProcessor {
  private static final String QUTE_PACKAGE = "io.quarkus.qute.runtime.cache.";

  @BuildStep
  FeatureBuildItem feature() {
    return new FeatureBuildItem("larder");
  }

  /**
   * Qute takes every cache type but Caffeine for a remote one, and then installs a {@code #cached}
   * section that fails. This puts Qute's working one in its place.
   */
  @BuildStep
  void quteSections(
      CacheBuildConfig config,
      BuildProducer<ExcludedTypeBuildItem> excluded,
      BuildProducer<AdditionalBeanBuildItem> beans,
      BuildProducer<AdditionalCacheNameBuildItem> cacheNames) {
    String working = QUTE_PACKAGE + "CacheConfigurator";
    if (config.type().equals(LarderRecorder.CACHE_TYPE)
        && QuarkusClassLoader.isClassPresentAtRuntime(working)) {
      excluded.produce(
          new ExcludedTypeBuildItem(QUTE_PACKAGE + "UnsupportedRemoteCacheConfigurator"));
      beans.produce(new AdditionalBeanBuildItem(working));
      cacheNames.produce(new AdditionalCacheNameBuildItem(LarderRecorder.QUTE_CACHE));
    }
  }

  @BuildStep
  @io.quarkus.deployment.annotations.Record(RUNTIME_INIT)
  void cacheManager(
      LarderRecorder recorder,
      ShutdownContextBuildItem shutdown,
      Optional<MetricsCapabilityBuildItem> metrics,
      BuildProducer<CacheManagerInfoBuildItem> backEnds,
      BuildProducer<SyntheticBeanBuildItem> beans) {
    boolean metered =
        metrics.isPresent() && metrics.get().metricsSupported(MetricsFactory.MICROMETER);
    RuntimeValue<CacheManager> manager = recorder.openManager(metered, shutdown);
    backEnds.produce(new CacheManagerInfoBuildItem(recorder.backEnd(manager, shutdown)));
    beans.produce(
        SyntheticBeanBuildItem.configure(CacheManager.class)
            .scope(ApplicationScoped.class)
            .runtimeValue(manager)
            .setRuntimeInit()
            .defaultBean()
            .unremovable()
            .done());
  }
}
