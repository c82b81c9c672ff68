package dev.larder.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TourIT {
  @Test
  void packagedJarShowsMissesHitsAndEvictions(@TempDir Path folder) throws Exception {
    Path output = folder.resolve("output.txt");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process tour =
        new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-jar", "target/hibernate.jar")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(tour.waitFor(3, TimeUnit.MINUTES)).as("ends by itself").isTrue();
    } finally {
      tour.destroyForcibly();
    }

    assertThat(Files.readString(output))
        .containsSubsequence(
            "miss book(1)",
            "hit  book(1)",
            "miss book(3)",
            "eviction of dev.larder.examples.hibernate.Book#1",
            "miss book(1)",
            "hit  titlesBy(1) = [Frankenstein, The Last Man]",
            "hit  copiesInStock() = 6",
            "hit  bookAt(SHE-1) = Frankenstein (4 in stock)",
            "miss copiesInStock() = 7");
    assertThat(tour.exitValue()).isZero();
  }
}
