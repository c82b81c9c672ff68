package dev.larder.stress.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoakTest {
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();

  @Test
  void aShortSoakKeepsEveryInvariant() throws InterruptedException {
    var out = new PrintStream(output, true, UTF_8);

    List<String> failures = new Soak(Duration.ofSeconds(1), 2, out).run(new Workload());

    // So short a run ends while the caches and the thread pools are still filling.
    assertThat(failures).filteredOn(failure -> !failure.contains(" grew by ")).isEmpty();
    assertThat(output.toString(UTF_8).lines()).filteredOn(row -> row.endsWith("ok |")).hasSize(20);
  }

  @Test
  void aValueThatLeavesWithoutAnEventIsNoticed() {
    try (var provider = new LarderCachingProvider()) {
      var soaked =
          new SoakedCache(provider.getCacheManager(), "c", new LarderConfiguration<>(), true);
      soaked.cache.put(1L, new Parcel(1));
      assertThat(soaked.violations()).isEmpty();

      soaked.cache.clear();

      assertThat(soaked.violations()).singleElement().asString().contains("by its events");
      assertThat(soaked.leftovers()).anyMatch(violation -> violation.contains("balance"));
    }
  }

  @Test
  void steadyGrowthFailsAndSwingsDoNot() {
    assertThat(growth(i -> new Reading(i % 2 * 5_000_000L, 10 + i % 2 * 10))).isEmpty();
    assertThat(growth(i -> new Reading(i * 200_000L, 10)))
        .containsExactly("the heap grew by 1200000 bytes");
    assertThat(growth(i -> new Reading(0, i))).containsExactly("the threads grew by 6");
  }

  @ParameterizedTest
  @CsvSource({"10, 2, not 10", "-1s, 2, not -1s", "0s, 2, not 0s", "1s, many, not many"})
  void badArgumentsAreNamed(String duration, String threads, String message)
      throws InterruptedException {
    var out = new PrintStream(output, true, UTF_8);

    assertThat(Soak.run(List.of(duration, threads), out, out)).isEqualTo(2);
    assertThat(output.toString(UTF_8)).contains(message);
  }

  private static List<String> growth(IntFunction<Reading> reading) {
    return Reading.growth(IntStream.range(0, 20).mapToObj(reading).toList());
  }
}
