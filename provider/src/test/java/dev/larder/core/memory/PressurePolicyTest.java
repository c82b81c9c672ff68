package dev.larder.core.memory;

import static dev.larder.core.memory.HeapReading.Collection.FULL;
import static dev.larder.core.memory.HeapReading.Collection.YOUNG;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Drives the policy with a heap of 1000 bytes, whose caches always fill their share. */
class PressurePolicyTest {
  private final PressurePolicy policy = new PressurePolicy();
  private long budget = 200;
  private long now = -SECONDS.toNanos(5);
  private float share = 1;

  @Test
  void aShortBurstChangesNothing() {
    for (int round = 0; round < 10; round++) {
      collect(700, 2);
      collect(300, 1);
    }
    assertThat(share).isEqualTo(1);
  }

  @Test
  void aHeapThatStaysFullShrinksTheShareToWhatFits() {
    collect(680, 3);
    assertThat(share).isCloseTo(0.35f, within(0.01f));
  }

  @Test
  void aCriticalHeapShrinksAtOnce() {
    collect(790, 1);
    assertThat(share).isZero();
  }

  @Test
  void evictedEntriesThatAreNotYetCollectedDoNotShrinkItAgain() {
    budget = 400;
    read(960, true);
    float first = share;
    read(960, true);
    assertThat(share).isEqualTo(first).isLessThan(1);
    read(960, true);
    assertThat(share).as("once they should have been collected").isLessThan(first);
  }

  @Test
  void uncollectedGarbageIsNotPressure() {
    for (int second = 0; second < 100; second++) {
      read(990, false);
    }
    assertThat(share).isEqualTo(1);
  }

  @Test
  void recoveryComesInSteps() {
    collect(790, 1);
    List<Float> shares = collect(100, 20);
    assertThat(shares).isSorted().endsWith(1f);
    assertThat(shares.stream().distinct()).hasSize(9);
  }

  @ParameterizedTest
  @ValueSource(longs = {50, 125, 500, 800})
  void underSteadyNoisyPressureTheShareNeverFallsAgainOnceItHasRisen(long budget) {
    this.budget = budget;
    var random = new Random(budget);
    collect(960, 1);
    for (int others = 900; others >= 0; others -= 50) {
      List<Float> shares = new ArrayList<>();
      for (int second = 0; second < 600; second++) {
        shares.addAll(collect(others + random.nextInt(60), 1));
      }
      assertThat(shares).as("with %d bytes used by others", others).isSorted();
    }
    assertThat(cached()).isEqualTo(budget <= 500 ? budget : 375);
  }

  @Test
  void withNoOldCollectionItTriesAStepAndBacksOffIfThatWasWrong() {
    List<Integer> waits = new ArrayList<>();
    for (int attempt = 0; attempt < 3; attempt++) {
      collect(950, 1);
      int seconds = 0;
      for (; share == 0 && seconds < 1_000; seconds++) {
        read(900, false);
      }
      waits.add(seconds);
    }
    assertThat(waits).containsExactly(60, 120, 240);
  }

  /** Collects once a second, with this much held by the rest of the application. */
  private List<Float> collect(long others, int times) {
    List<Float> shares = new ArrayList<>();
    for (int i = 0; i < times; i++) {
      read(others + cached(), true);
      shares.add(share);
    }
    return shares;
  }

  private void read(long used, boolean conclusive) {
    now += SECONDS.toNanos(1);
    var reading = new HeapReading(used, 1000, used, 1000, conclusive ? FULL : YOUNG);
    policy.update(reading, cached(), budget, false, now);
    share = Math.min(1, (float) policy.allowance() / budget);
  }

  private long cached() {
    return Math.min(budget, policy.allowance());
  }
}
