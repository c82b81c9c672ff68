package dev.larder.examples.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larder.examples.replay.report.Terminal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  @TempDir Path directory;

  @Test
  void countsHitsAndEvictionsAtEachSize() throws Exception {
    Path trace = Files.writeString(directory.resolve("trace"), "a\nb\na\nc\na\nb\nc\na\n");
    assertThat(replay("--policy", "LRU", "--size", "3", "1,2", trace.toString())).isZero();
    assertThat(out.toString())
        .startsWith("trace: 8 requests")
        .containsPattern(" 1 +lru +0.00 %[ #]+7 ")
        .containsPattern(" 2 +lru +25.00 %[ #]+4 ")
        .containsPattern(" 3 +lru +62.50 %[ #]+0 ")
        .doesNotContain("adaptive");
  }

  @Test
  void comparesThePoliciesOnAGeneratedWorkloadAndWritesTheCurve() {
    Path svg = directory.resolve("curve.svg");
    assertThat(replay("-w", "loop", "-n", "100000", "-s", "8000", "--svg", svg.toString()))
        .isZero();
    assertThat(hitRatios("lru")).containsExactly(0.0);
    assertThat(hitRatios("adaptive").get(0)).isGreaterThan(65);
    assertThat(out.toString()).containsPattern("hits, %( +0.0){4}( +90.0){3}");
    assertThat(svg).content().contains("<polyline", "100,000 requests");
  }

  @Test
  void matchesExactLruOnARealTrace() {
    Path trace = Path.of("../../../shared/traces/web07.txt.xz");
    assumeTrue(Files.exists(trace), "the shared traces are not beside the checkout");
    assertThat(replay(trace.toString(), "--size", "300", "1200", "3000")).isZero();
    assertThat(hitRatios("lru")).containsExactly(41.90, 51.65, 58.54);
    assertThat(hitRatios("adaptive"))
        .zipSatisfy(
            List.of(46.12, 52.36, 58.54), (ours, rival) -> assertThat(ours).isGreaterThan(rival));
    String[] curve = out.toString().substring(out.toString().indexOf("hits, %")).split("\\s+", -1);
    assertThat(Double.parseDouble(curve[5])).isCloseTo(51.65, within(2.0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "missing.txt | 1 | cannot read missing.txt: no such file",
        ". | 1 | cannot read .: it is a directory",
        "--svg missing/curve.svg | 1 | no such directory",
        "--size 0 | 2 | not '0'",
        "--size -5 | 2 | not '-5'",
        "--size 99999999999999999999 | 2 | from 1 to 1000000000",
        "--size | 2 | --size needs a number",
        "--requests 0 | 2 | at least 1",
        "--policy lfu | 2 | is not one of lru, adaptive",
        "--workload zipf | 2 | is not one of skewed, web",
        "pom.xml --workload web | 2 | do not go with pom.xml",
        "--sise 3 | 2 | --sise"
      })
  void explainsAMistakeInOneLine(String arguments, int exitCode, String explanation) {
    assertThat(replay(arguments.split(" ", -1))).isEqualTo(exitCode);
    assertThat(err.toString()).hasLineCount(1).startsWith("replay: ").contains(explanation);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void neverWritesTheCurveOverTheTrace() throws Exception {
    Path trace = Files.writeString(directory.resolve("trace"), "a");
    assertThat(replay(trace.toString(), "--svg", trace.toString())).isEqualTo(1);
    assertThat(trace).hasContent("a");
  }

  @Test
  void helpListsOptionsAndWorkloads() {
    assertThat(replay("--help")).isZero();
    assertThat(out.toString()).contains("TRACE", "--size", "--svg", "database", "phases");
  }

  private int replay(String... arguments) {
    return ReplayCommand.run(
        new PrintWriter(out), new PrintWriter(err), new Terminal(false, false), arguments);
  }

  private List<Double> hitRatios(String policy) {
    return Pattern.compile(policy + " +([0-9.]+) %")
        .matcher(out.toString())
        .results()
        .map(match -> Double.valueOf(match.group(1)))
        .toList();
  }
}
