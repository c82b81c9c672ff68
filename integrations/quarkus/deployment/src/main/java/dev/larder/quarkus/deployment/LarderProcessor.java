package dev.larder.quarkus.deployment;

import static io.quarkus.deployment.annotations.ExecutionTime.RUNTIME_INIT;

import dev.larder.quarkus.runtime.LarderRecorder;
import io.quarkus.arc.deployment.SyntheticBeanBuildItem;
import io.quarkus.cache.deployment.CacheManagerInfoBuildItem;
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
  @BuildStep
  FeatureBuildItem feature() {
    return new FeatureBuildItem("larder");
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
