package dev.larder.examples.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final StringWriter shown = new StringWriter();
  private long now;

  @Test
  void logsALineNowAndThenOnceAReplayIsLong() {
    try (Progress progress = new Progress(new PrintWriter(shown), false, () -> now)) {
      for (int second = 0; second < 8; second++) {
        now = TimeUnit.SECONDS.toNanos(second);
        progress.update(second * 1_000L, OptionalDouble.of(second / 8.0));
      }
    }
    assertThat(shown.toString().lines())
        .containsExactly("Replayed 1,000 requests (12 %)", "Replayed 6,000 requests (75 %)");
  }

  @Test
  void wipesItsLineInATerminal() {
    try (Progress progress = new Progress(new PrintWriter(shown), true, () -> now)) {
      now = TimeUnit.SECONDS.toNanos(2);
      progress.update(5, OptionalDouble.empty());
    }
    assertThat(shown.toString()).isEqualTo("\rReplayed 5 requests\r" + " ".repeat(19) + "\r");
  }
}
