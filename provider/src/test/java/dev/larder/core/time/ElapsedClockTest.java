package dev.larder.core.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ElapsedClockTest {
  private long monotonic = -SECONDS.toNanos(5);
  private long wallMillis = 1_700_000_000_000L;
  private final ElapsedClock clock = new ElapsedClock(() -> monotonic, () -> wallMillis);
  private final long start = clock.getAsLong();

  @Test
  void timeAsleepCountsWithinASecondOfWakingAndOnlyOnce() {
    run(ofMillis(10));
    wallMillis += ofHours(8).toMillis();
    run(ofMillis(990));
    assertThat(elapsed()).isEqualTo(ofHours(8).plusSeconds(1));
    run(ofSeconds(1));
    assertThat(elapsed()).isEqualTo(ofHours(8).plusSeconds(2));
  }

  @Test
  void aWallClockSetBackExtendsNothingAndHidesNoLaterSleep() {
    wallMillis -= ofHours(1).toMillis();
    run(ofSeconds(1));
    assertThat(elapsed()).isEqualTo(ofSeconds(1));
    wallMillis += ofMinutes(1).toMillis();
    run(ofSeconds(1));
    assertThat(elapsed()).isEqualTo(ofSeconds(62));
  }

  @Test
  void aCoarseWallClockAddsNothing() {
    for (int i = 0; i < 1000; i++) {
      wallMillis += i % 2 == 0 ? 16 : -16;
      run(ofSeconds(1));
      assertThat(elapsed()).isEqualTo(ofSeconds(i + 1));
    }
  }

  private void run(Duration duration) {
    monotonic += duration.toNanos();
    wallMillis += duration.toMillis();
  }

  private Duration elapsed() {
    return Duration.ofNanos(clock.getAsLong() - start);
  }
}
