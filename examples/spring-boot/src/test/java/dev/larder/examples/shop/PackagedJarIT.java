package dev.larder.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagedJarIT {
  @TempDir Path folder;

  @Test
  void readsASettingsFileInsideTheJar() throws Exception {
    assertTour(PackagedJar.run(folder, "--spring.config.location=classpath:provider-only/"));
  }

  @Test
  @Tag("starter")
  void readsApplicationYml() throws Exception {
    var run = PackagedJar.run(folder);

    assertTour(run);
    assertThat(run.output()).containsSubsequence("miss priceBand", "hit  priceBand");
  }

  @Test
  @Tag("starter")
  void answersWhileItsDatabaseIsDown() throws Exception {
    var run = PackagedJar.run(folder, "outage");

    assertThat(run.output().lines().filter(line -> line.startsWith("  ")).map(String::strip))
        .as(run.output())
        .containsExactly(
            "find(1) = Product[id=1, name=Oat flakes, cents=349]",
            "find(1) = Product[id=1, name=Oat flakes, cents=349]",
            "find(2) fails, as it was never cached",
            "Actuator's count of stale answers: 1",
            "find(1) = Product[id=1, name=Oat flakes, cents=399]");
    assertThat(run.exitCode()).isZero();
  }

  private static void assertTour(PackagedJar run) {
    assertThat(run.output())
        .containsSubsequence(
            "miss find(1)",
            "hit  find(1)",
            "miss find(3)",
            "eviction",
            "miss find(1)",
            "hit  find(1) = Product[id=1, name=Oat flakes, cents=399]",
            "miss find(3) = null",
            "hits 2, misses 5, evictions 2")
        .doesNotContain("WARN", "ERROR");
    assertThat(run.exitCode()).isZero();
  }
}
