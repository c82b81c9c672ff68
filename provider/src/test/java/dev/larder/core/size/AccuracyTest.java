package dev.larder.core.size;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.types.ForkedJvm;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccuracyTest {
  @ParameterizedTest
  @CsvSource({
    "current, -XX:+UseCompressedOops, true",
    "current, -XX:-UseCompressedOops, false",
    "25, -XX:-UseCompactObjectHeaders, false",
    "25, -XX:+UseCompactObjectHeaders, false"
  })
  void estimatesAreWithinAFifthOfJol(String jdk, String layout, boolean withLargeValues)
      throws Exception {
    String output =
        ForkedJvm.run(
            jdk,
            List.of(
                layout,
                "-Dsampled=" + withLargeValues,
                "-Djdk.attach.allowAttachSelf=true",
                "-Djol.magicFieldOffset=true",
                "-Djol.skipHotspotSAAttach=true",
                "-cp",
                System.getProperty("java.class.path"),
                JolComparison.class.getName()));
    List<String> rows = output.lines().filter(line -> line.contains("|")).toList();
    assertThat(rows).hasSizeGreaterThan(200);
    assertThat(output.contains("sampled")).isEqualTo(withLargeValues);
    assertThat(rows.stream().filter(row -> error(row) > 0.2)).as("name|estimate|JOL").isEmpty();
  }

  private static double error(String row) {
    String[] cells = row.split("\\|", -1);
    return Math.abs(Double.parseDouble(cells[1]) / Double.parseDouble(cells[2]) - 1);
  }
}
