package dev.larder.core.demand;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SplitTest {
  private static final long LIMIT = 1_000;

  @Test
  void aLargeStepIsTakenAtTheExpenseOfASteeperSmallOne() {
    Bid steep = new Bid(new long[] {0, 100, 300}, new double[] {0, 20, 50});
    Bid loop = new Bid(new long[] {0, 850}, new double[] {0, 100});
    assertThat(Split.of(List.of(steep, loop), LIMIT)).containsExactly(1, 1);
  }

  @Test
  void whenNotEvenTheFloorsFitEachGetsItsFloor() {
    Bid bid = new Bid(new long[] {600, 700}, new double[] {0, 1});
    assertThat(Split.of(List.of(bid, bid), LIMIT)).containsExactly(0, 0);
  }

  @Test
  void randomBidsComeCloseToTheBestOfAllChoices() {
    SplittableRandom random = new SplittableRandom(1);
    double sum = 0;
    for (int trial = 0; trial < 500; trial++) {
      List<Bid> bids = Stream.generate(() -> bid(random)).limit(random.nextInt(2, 6)).toList();
      int[] chosen = Split.of(bids, LIMIT);
      long bytes = 0;
      double worth = 0;
      for (int i = 0; i < chosen.length; i++) {
        bytes += bids.get(i).bytes()[chosen[i]];
        worth += bids.get(i).worth()[chosen[i]];
      }
      double part = worth / best(bids, LIMIT);
      assertThat(bytes).isLessThanOrEqualTo(LIMIT);
      assertThat(part).isGreaterThan(0.9);
      sum += part;
    }
    assertThat(sum / 500).isGreaterThan(0.998);
  }

  private static Bid bid(SplittableRandom random) {
    int length = random.nextInt(2, 6);
    Bid bid = new Bid(new long[length], new double[length]);
    for (int i = 1; i < length; i++) {
      bid.bytes()[i] = bid.bytes()[i - 1] + random.nextInt(1, 600);
      bid.worth()[i] = bid.worth()[i - 1] + random.nextDouble(0.01, 1);
    }
    return bid;
  }

  private static double best(List<Bid> bids, long room) {
    if (bids.isEmpty()) {
      return 0;
    }
    Bid first = bids.get(0);
    double best = 0;
    for (int i = 0; i < first.bytes().length && first.bytes()[i] <= room; i++) {
      double rest = best(bids.subList(1, bids.size()), room - first.bytes()[i]);
      best = Math.max(best, first.worth()[i] + rest);
    }
    return best;
  }
}
