package dev.larder.redis.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeedsRedisTest {
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      NeedsRedis.isAvailableFor(args[0]);
    }
  }

  @ParameterizedTest
  @CsvSource({"'', 0, SKIPPED SomeTest", "true, 1, CI may not skip", "1, 1, CI may not skip"})
  void withoutTheServerTestsAreSkippedLoudlyButFailInCi(
      String ci, int exitCode, String message, @TempDir Path empty) throws IOException {
    ProcessBuilder probe = new ProcessBuilder(Programs.java(Probe.class, "SomeTest"));
    probe.environment().put("PATH", empty.toString());
    probe.environment().put("CI", ci);

    Process process = probe.redirectErrorStream(true).start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains(message);
    assertThat(process.onExit().join().exitValue()).isEqualTo(exitCode);
  }
}
