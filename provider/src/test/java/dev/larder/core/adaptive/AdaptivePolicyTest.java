package dev.larder.core.adaptive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.store.Policy;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptivePolicyTest {
  private final Random random = new Random(1);
  private final Harness cache = new Harness(1_000);

  @Test
  void keepsPopularKeysThroughAScan() {
    cache.hitRatio(10_000, i -> random.nextInt(800));
    cache.hitRatio(20_000, i -> 1_000 + i);
    assertThat(cache.hitRatio(800, i -> i)).isGreaterThan(0.98);
  }

  @ParameterizedTest
  @CsvSource({"1200, 0.75", "2000, 0.45", "10000, 0.09"})
  void keepsAFixedPartOfALoop(int length, double atLeast) {
    cache.hitRatio(length, i -> i);
    assertThat(cache.hitRatio(20 * length, i -> i % length)).isGreaterThan(atLeast);
  }

  @Test
  void becomesLruWhenOnlyRecencyCountsAndTurnsBackForALoop() {
    IntUnaryOperator eachKeyTwice = i -> i % 2 == 0 ? i / 2 : i / 2 - 400;
    cache.hitRatio(20_000, eachKeyTwice);
    assertThat(cache.hitRatio(80_000, i -> eachKeyTwice.applyAsInt(20_000 + i)))
        .isGreaterThan(0.49);
    assertThat(cache.hitRatio(100_000, i -> 1_000_000 + i % 1_500)).isGreaterThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"1100, 0.01", "1250, 0.01", "1500, 0.01", "2000, 0.01", "4000, 0.01"})
  void staysNearLruWhenAScanRunsToAndFro(int length, double shortfall) {
    // Admission by frequency alone evicts what the scan is about to reach.
    IntUnaryOperator toAndFro = i -> Math.abs(i % (2 * length) - length);
    double lru = 1_000.0 / length;
    cache.hitRatio(10 * length, toAndFro);
    assertThat(cache.hitRatio(100 * length, toAndFro)).isGreaterThan(lru - shortfall);
  }

  @ParameterizedTest
  @ValueSource(ints = {1_003, 1_011, 1_050})
  void leavesLruForALoopThatIsBarelyTooLong(int length) {
    cache.hitRatio(50_000, i -> i % 2 == 0 ? i / 2 : i / 2 - 450);
    assertThat(cache.hitRatio(100_000, i -> 1_000_000 + i % length)).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @ValueSource(ints = {1_200, 2_000})
  void leavesLruWhenOnlyALargeStepGains(int length) {
    // LRU gives a third of its room to the keys that are read once.
    IntUnaryOperator toAndFroAmongOthers =
        i -> i % 3 == 0 ? -1 - i : 1_000_000 + Math.abs((i - i / 3) % (2 * length) - length);
    double best = 2 / 3.0 * 1_000 / length;
    cache.hitRatio(50_000, i -> i % 2 == 0 ? i / 2 : i / 2 - 450);
    assertThat(cache.hitRatio(600_000, toAndFroAmongOthers)).isGreaterThan(0.9 * best);
  }

  @Test
  void takesUpANewLoopWithinAFewRounds() {
    cache.hitRatio(30_000, i -> i % 1_500);
    cache.hitRatio(9_000, i -> 5_000 + i % 1_500);
    assertThat(cache.hitRatio(3_000, i -> 5_000 + i % 1_500)).isGreaterThan(0.55);
  }

  @Test
  void letsGoOfFormerFavourites() {
    cache.hitRatio(100_000, i -> random.nextInt(1_000));
    cache.hitRatio(20_000, i -> 5_000 + random.nextInt(900));
    assertThat(cache.hitRatio(900, i -> 5_000 + i)).isGreaterThan(0.98);
  }

  @Test
  void prefersManyLightEntriesToAHeavyOneThatIsNoMorePopular() {
    for (int i = 0; i < 50_000; i++) {
      int key = random.nextInt(1_000);
      cache.request(key, key < 500 ? 1 : 20);
    }
    assertThat(cache.slotByKey.keySet().stream().filter(key -> key < 500)).hasSizeGreaterThan(450);
  }

  @Test
  void keepsTheEntryJustAdded() {
    cache.hitRatio(20_000, i -> random.nextInt(1_000));
    for (int key = 1_000; key < 3_000; key++) {
      cache.request(key, 1 + random.nextInt(1_000));
      assertThat(cache.slotByKey).containsKey(key);
    }
  }

  @Test
  void examinesFewEntriesForOneEviction() {
    Harness large = new Harness(50_000);
    large.hitRatio(150_000, i -> i % 50_000);
    for (int key = 50_000; key < 52_000; key++) {
      large.questions = 0;
      large.request(key, 1);
      assertThat(large.questions).isLessThan(32);
    }
  }

  @Test
  void listsAnUnusedEntryFirstAndChangesNothing() {
    cache.hitRatio(1_000, i -> i);
    cache.hitRatio(500, i -> i);
    int[] order = cache.policy.order(1_000);
    assertThat(cache.hash(order[0])).isGreaterThanOrEqualTo(500);
    assertThat(cache.policy.order(1_000)).isEqualTo(order);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "3, 3", "50, 2", "400, 40"})
  void tracksEveryEntryThroughRandomOperations(int bound, int weights) {
    for (int i = 0; i < 20_000; i++) {
      int key = random.nextInt(1 + random.nextInt(200));
      switch (random.nextInt(40)) {
        case 0 -> cache.bound = random.nextInt(bound + 1);
        case 1 -> compactAndCheckOrder();
        case 2, 3, 4 -> {
          if (cache.slotByKey.containsKey(key)) {
            cache.remove(key, false);
          }
        }
        default -> cache.request(key, random.nextInt(weights));
      }
      if (i > 100) {
        cache.policy.touch(random.ints(4, 0, cache.capacity()).toArray(), 1, 3);
      }
    }
    cache.bound = -1;
    cache.trim();
    assertThat(cache.slotByKey).isEmpty();
    assertThat(cache.policy.victim()).isEqualTo(Policy.NONE);
  }

  @Test
  void scoresSurviveTheClockComingRound() {
    Scores scores = new Scores();
    int forgotten = scores.plus(scores.ofUnknownKey(), 16);
    for (int i = 0; i < 3_000; i++) {
      int score = scores.plus(scores.ofUnknownKey(), 4);
      scores.advance(10);
      assertThat(scores.uses(score)).isBetween(1.9f, 2.1f);
      if (i == 700) {
        assertThat(scores.uses(forgotten)).isLessThan(0.001f);
      }
    }
  }

  private void compactAndCheckOrder() {
    int count = cache.slotByKey.size();
    int[] before = cache.policy.order(count);
    assertThat(Arrays.stream(before).boxed())
        .containsExactlyInAnyOrderElementsOf(cache.slotByKey.values());
    int[] renumbered = cache.compact();
    assertThat(cache.policy.order(count))
        .containsExactlyInAnyOrder(Arrays.stream(before).map(slot -> renumbered[slot]).toArray());
  }
}
