package dev.larder.core.time;

import static dev.larder.testing.Threads.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.testing.ManualTime;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class HorizonTest {
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private static final long HOUR = Duration.ofHours(1).toNanos();

  private final ManualTime time = new ManualTime();
  private Runnable beforeScheduling = () -> {};
  private int tasksScheduled;
  private final Horizon horizon =
      new Horizon(
          time::now,
          (delay, task) -> {
            beforeScheduling.run();
            tasksScheduled++;
            time.at(time.now() + delay, task);
          });

  @Test
  void deadlinesFarOffAreAnsweredWithoutTheClock() {
    lease();
    long reads = time.reads();

    assertThat(horizon.isBeyond(HOUR)).isTrue();
    assertThat(horizon.isBeyond(14 * SECOND)).isFalse();
    assertThat(time.reads()).isEqualTo(reads);
  }

  @Test
  void timeThatHasComeIsNeverFarOffWhileTheTimerIsUnderFourteenSecondsLate() {
    Random random = new Random(1);
    int answered = 0;
    for (int step = 0; step < 20_000; step++) {
      // The timer has done all that was due, and now sleeps for up to this long.
      long asleep = random.nextBoolean() ? SECOND / 2 : 14 * SECOND;
      time.advanceSilently(Duration.ofNanos(1 + random.nextLong(asleep)));

      assertThat(horizon.isBeyond(time.now())).isFalse();
      answered += horizon.isBeyond(time.now() + HOUR) ? 1 : 0;
      runTimer();
    }
    assertThat(answered).isGreaterThan(5000);
  }

  @Test
  void longerFreezeMisleadsOnlyUntilTheTimerRuns() {
    lease();

    time.advanceSilently(Duration.ofSeconds(20));
    assertThat(horizon.isBeyond(time.now())).isTrue();

    runTimer();
    assertThat(horizon.isBeyond(time.now())).isFalse();
  }

  @Test
  void readerThatStallsWhileAskingMisleadsNobody() {
    beforeScheduling =
        () -> {
          beforeScheduling = () -> {};
          time.advance(Duration.ofMinutes(1));
          assertThat(horizon.isBeyond(time.now())).isFalse();
        };

    lease();

    assertThat(horizon.isBeyond(time.now())).isFalse();
  }

  @Test
  void readersShareOneLeaseAndAnIdleCacheRenewsNone() {
    horizon.isBeyond(HOUR);
    lease();
    horizon.isBeyond(HOUR);
    time.advance(Duration.ofMinutes(1));
    time.advance(Duration.ofMinutes(1));

    assertThat(horizon.isBeyond(Long.MAX_VALUE)).as("an eternal entry").isTrue();
    assertThat(tasksScheduled).isEqualTo(2);
  }

  @Test
  void horizonThatCannotBeWithdrawnLaterIsWithdrawnAtOnce() {
    horizon.isBeyond(HOUR);
    beforeScheduling =
        () -> {
          throw new OutOfMemoryError();
        };
    assertThatThrownBy(this::runTimer).isInstanceOf(OutOfMemoryError.class);

    beforeScheduling =
        () -> {
          throw new RejectedExecutionException();
        };
    assertThat(horizon.isBeyond(HOUR)).isFalse();

    beforeScheduling = () -> {};
    lease();
  }

  @Test
  void realTimerWithdrawsItWhileUserCodeBlocksEveryOtherThread() {
    Background background = new Background(getClass().getClassLoader());
    Semaphore blocked = new Semaphore(0);
    try {
      for (int i = 0; i < 100; i++) {
        background.at(background.now(), blocked::acquireUninterruptibly);
      }
      await("every thread is taken", () -> blocked.getQueueLength() == 64);
      long far = background.now() + HOUR;

      await("a horizon is set", () -> background.isFarOff(far));
      await("it is withdrawn", () -> !background.isFarOff(far));
    } finally {
      blocked.release(100);
      background.close();
    }
  }

  @Test
  void closingLeavesNoHorizonStanding() {
    Background background = new Background(getClass().getClassLoader());
    long far = background.now() + HOUR;
    await("a horizon is set", () -> background.isFarOff(far));

    background.close();

    assertThat(background.isFarOff(far)).isFalse();
  }

  private void lease() {
    assertThat(horizon.isBeyond(HOUR)).isFalse();
    runTimer();
    assertThat(horizon.isBeyond(HOUR)).isTrue();
  }

  private void runTimer() {
    time.advance(Duration.ZERO);
  }
}
