package dev.larder.spring;

import static dev.larder.spring.Apps.cache;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import javax.management.JMException;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Reads the endpoint as Actuator exposes it over JMX. */
class EndpointTest {
  private static final String NAME = "org.springframework.boot:type=Endpoint,name=Larder";

  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
  private final ApplicationContextRunner app =
      Apps.caching()
          .withConfiguration(
              Apps.autoConfigurations(
                  Set.of(
                      "JmxAutoConfiguration",
                      "EndpointAutoConfiguration",
                      "JmxEndpointAutoConfiguration")))
          .withPropertyValues("spring.jmx.enabled=true", "larder.budget=1MiB");
  private final ApplicationContextRunner exposed =
      app.withPropertyValues("management.endpoints.jmx.exposure.include=larder");

  @Test
  void isNotExposedUnlessAskedFor() {
    app.run(
        context -> {
          assertThat(context).doesNotHaveBean(LarderEndpoint.class);
          assertThat(server.isRegistered(new ObjectName(NAME))).isFalse();
        });
  }

  @Test
  void canOnlyBeRead() {
    exposed.run(
        context ->
            assertThat(server.getMBeanInfo(new ObjectName(NAME)).getOperations())
                .extracting(MBeanOperationInfo::getImpact)
                .containsExactly(MBeanOperationInfo.INFO));
  }

  @Test
  void showsEachCachesShareAndWhatMoreRoomWouldGain() {
    exposed.run(
        context -> {
          var random = new Random(1);
          for (int get = 0; get < 60_000; get++) {
            cache(context, "wide").get(random.nextInt(2_000), () -> new byte[1_000]);
            cache(context, "narrow").get(random.nextInt(50), () -> new byte[1_000]);
          }
          Config manager = report();
          Config wide = manager.getConfig("caches.wide");
          Config narrow = manager.getConfig("caches.narrow");

          assertThat(manager.getLong("budget")).isEqualTo(1 << 20);
          assertThat(manager.getLong("budgetUsed"))
              .isEqualTo(wide.getLong("bytes") + narrow.getLong("bytes"));
          assertThat(wide.getDouble("share")).isGreaterThan(0.8);
          assertThat(narrow.getDouble("share")).isCloseTo(0.05, within(0.02));
          assertThat(wide.getDouble("gain")).isGreaterThan(narrow.getDouble("gain"));
          assertThat(wide.getConfigList("budgetCurve")).isNotEmpty();
        });
  }

  @Test
  void showsTheSampledCurveOfACacheWithItsOwnBound() {
    exposed
        .withPropertyValues("larder.defaults.max-entries=100", "larder.defaults.hit-ratio-curve=on")
        .run(
            context -> {
              for (int get = 0; get < 20_000; get++) {
                cache(context, "loop").get(get % 150, () -> "value");
              }
              Config loop = report().getConfig("caches.loop");

              assertThat(loop.hasPath("share")).isFalse();
              assertThat(loop.getLong("maxEntries")).isEqualTo(100);
              assertThat(loop.getConfigList("hitRatioCurve"))
                  .filteredOn(point -> point.getDouble("hitRatio") > 0.9)
                  .extracting(point -> point.getLong("entries"))
                  .containsExactly(200L, 400L, 800L);
            });
  }

  @SuppressWarnings("unchecked") // JMX returns an Object.
  private Config report() throws JMException {
    Object report = server.invoke(new ObjectName(NAME), "report", new Object[0], new String[0]);
    return ConfigFactory.parseMap((Map<String, ?>) report).getConfig("cacheManagers.cacheManager");
  }
}
