package dev.larder.examples.quarkus;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the jar as a user would, and takes any further line, such as a warning, for a failure. */
class PackagedApplicationIT {
  @TempDir Path directory;

  @Test
  void showsAMissAHitAndAnEviction() throws Exception {
    assertThat(run(Map.of()))
        .containsExactly(
            "Provider: dev.larder.jcache.LarderCachingProvider",
            "forecast Oslo   5 C   miss",
            "forecast Oslo   5 C   hit",
            "forecast Lima   23 C  miss",
            "forecast Cairo  32 C  miss, eviction",
            "forecast Oslo   5 C   miss, eviction",
            "Invalidated the forecast for Oslo",
            "forecast Oslo   5 C   miss",
            "warning Cairo   heat  miss",
            "warning Cairo   heat  hit",
            "Meters of forecasts: hits=1 misses=5 evictions=2");
  }

  @Test
  void theEnvironmentChangesSettingsWithoutARebuild() throws Exception {
    var environment =
        Map.of(
            "LARDER_CACHES_FORECASTS_MAX_ENTRIES", "3",
            "LARDER_CACHES_WARNINGS_EXPIRE_AFTER_ACCESS", "0s",
            "LARDER_HOME", "not a setting");

    assertThat(run(environment))
        .contains("Meters of forecasts: hits=2 misses=4 evictions=0")
        .doesNotContain("warning Cairo   heat  hit");
  }

  private List<String> run(Map<String, String> environment) throws Exception {
    Path output = directory.resolve("output");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var command =
        new ProcessBuilder(java, "-jar", "target/quarkus-app/quarkus-run.jar")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    // The JVM announces these on standard error.
    command.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    command.environment().putAll(environment);
    Process application = command.start();
    try {
      assertThat(application.waitFor(2, TimeUnit.MINUTES)).as("ends by itself").isTrue();
    } finally {
      application.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(output);
    assertThat(application.exitValue()).as("exit status after %s", lines).isZero();
    return lines;
  }
}
