package dev.larder.core.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.larder.core.types.ForkedJvm;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs whole programs in small heaps. Each prints its figures as properties. */
class ForkedHeapTest {
  @ParameterizedTest
  @ValueSource(strings = {"by-value", "by-reference"})
  void fiveGigabytesThroughTenCachesKeepToTheDefaultBudget(String mode) throws Exception {
    Properties figures = run("current", "-Xmx256m", FloodProgram.class.getName(), mode);
    long budget = number(figures, "maxHeap") / 8;
    assertThat(number(figures, "written")).isGreaterThanOrEqualTo(5L << 30);
    assertThat(number(figures, "leastRetained")).isCloseTo(budget, withinPercentage(25));
    assertThat(number(figures, "mostRetained")).isCloseTo(budget, withinPercentage(25));
  }

  @Test
  void smallEntriesKeepToTheBudgetToo() throws Exception {
    Properties figures = run("current", "-Xmx256m", SmallEntriesProgram.class.getName());
    long budget = number(figures, "maxHeap") / 8;
    for (String variant : SmallEntriesProgram.VARIANTS.keySet()) {
      assertThat(number(figures, variant)).as(variant).isCloseTo(budget, withinPercentage(25));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "current, G1",
    "current, Serial",
    "current, Parallel",
    "current, Z",
    "25, G1",
    "25, Z"
  })
  void theBudgetShrinksUnderPressureAndGrowsAfterwards(String jdk, String gc) throws Exception {
    // ZGC needs whole free pages to collect at all, which a tenth of a small heap hardly has.
    String heap = gc.equals("Z") ? "-Xmx384m" : "-Xmx192m";
    Properties figures = run(jdk, heap, "-XX:+Use" + gc + "GC", PressureProgram.class.getName());
    long budget = number(figures, "budget");
    assertThat(number(figures, "calm")).isCloseTo(budget, withinPercentage(1));
    assertThat(number(figures, "pressed")).isLessThan(budget * 3 / 4);
    assertThat(number(figures, "relieved")).isGreaterThan(number(figures, "pressed") + budget / 10);
    assertThat(number(figures, "threadsLeft")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "current, G1",
    "current, Serial",
    "current, Parallel",
    "current, Z",
    "25, G1",
    "25, Serial",
    "25, Parallel",
    "25, Z"
  })
  void noKindOfValueFillsTheHeap(String jdk, String gc) throws Exception {
    List<String> arguments =
        new ArrayList<>(List.of("-XX:+Use" + gc + "GC", HeapFillersProgram.class.getName()));
    arguments.addAll(HeapFillersProgram.KINDS.keySet());
    Properties figures = run(jdk, arguments.toArray(String[]::new));
    for (String kind : HeapFillersProgram.KINDS.keySet()) {
      assertThat(number(figures, kind + ".retained")).as(kind).isLessThan(128 << 20);
      assertThat(number(figures, kind + ".kept")).as(kind).isPositive();
      assertThat(number(figures, kind + ".neighbours"))
          .as(kind)
          .isGreaterThanOrEqualTo(HeapFillersProgram.NEIGHBOUR_ENTRIES * 9 / 10);
    }
  }

  @Test
  void anArrayThatTheHeapCannotHoldTwiceIsNotCopied() throws Exception {
    Properties figures =
        run("current", "-Xmx64m", "-XX:+UseSerialGC", LargeArrayProgram.class.getName());
    assertThat(figures).containsEntry("small", "100");
    assertThat(figures).doesNotContainKeys("replaced", "added", "absent");
    assertThat(figures.values()).anyMatch(line -> line.toString().contains("'counted' did not"));
  }

  private Properties run(String jdk, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of("-cp", System.getProperty("java.class.path")));
    command.add("-XX:+ExitOnOutOfMemoryError");
    command.addAll(List.of(arguments));
    String output = ForkedJvm.run(jdk, command);
    var figures = new Properties();
    figures.load(new StringReader(output));
    System.out.println(jdk + " " + List.of(arguments) + " " + figures);
    return figures;
  }

  private static long number(Properties figures, String name) {
    return Long.parseLong(figures.getProperty(name));
  }
}
