package dev.larder.core.demand;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Chooses a size from each bid so that together they fit a limit and are worth the most.
 *
 * <p>Bytes are handed out along the bids' concave hulls, the steepest stretch first. On a hull, a
 * loop is one stretch from nothing to the size that holds it, so it is given all or nothing. If the
 * first stretch that does not fit leaves much to be gained, the search branches: once with that
 * cache held under the size where room ran out, and once with it over that size at the others'
 * expense.
 */
public final class Split {
  private static final int MOST_BRANCHES = 16;

  /** A branch must promise this much more than the best choice so far. */
  private static final double WORTH_A_BRANCH = 1.002;

  private record Stretch(int bid, int from, int to, double slope) {}

  /** For each bid, the range of sizes to choose from; no choice is worth more than the ceiling. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  private record Branch(int[] least, int[] most, double ceiling) {}

  private final List<Bid> bids;
  private final long limit;
  private final Queue<Branch> branches =
      new PriorityQueue<>(Comparator.comparingDouble(branch -> -branch.ceiling));
  private int[] best;
  private double bestWorth = -1;

  private Split(List<Bid> bids, long limit) {
    this.bids = bids;
    this.limit = limit;
    best = new int[bids.size()];
  }

  /** Returns the index of each bid's size. All are 0 if not even those fit. */
  public static int[] of(List<Bid> bids, long limit) {
    return new Split(bids, limit).search();
  }

  private int[] search() {
    int[] largest = bids.stream().mapToInt(bid -> bid.bytes().length - 1).toArray();
    Branch branch = new Branch(best, largest, Double.POSITIVE_INFINITY);
    for (int i = 0; i < MOST_BRANCHES && branch != null && isPromising(branch.ceiling); i++) {
      explore(branch);
      branch = branches.poll();
    }
    return best;
  }

  private void explore(Branch branch) {
    int[] chosen = branch.least.clone();
    long room = limit;
    double worth = 0;
    for (int i = 0; i < chosen.length; i++) {
      room -= bids.get(i).bytes()[chosen[i]];
      worth += bids.get(i).worth()[chosen[i]];
    }
    if (room < 0) {
      return;
    }
    boolean branched = false;
    for (Stretch stretch : steepestFirst(branch)) {
      long[] bytes = bids.get(stretch.bid).bytes();
      long needed = bytes[stretch.to] - bytes[stretch.from];
      if (needed <= room && chosen[stretch.bid] == stretch.from) {
        chosen[stretch.bid] = stretch.to;
        room -= needed;
        worth += stretch.slope * needed;
      } else if (!branched) {
        branched = true;
        fork(branch, stretch, room, worth + stretch.slope * room);
      }
    }
    if (worth > bestWorth) {
      best = chosen;
      bestWorth = worth;
    }
  }

  private void fork(Branch branch, Stretch stretch, long room, double ceiling) {
    long[] bytes = bids.get(stretch.bid).bytes();
    int tooLarge = stretch.from + 1;
    while (bytes[tooLarge] - bytes[stretch.from] <= room) {
      tooLarge++;
    }
    int[] least = branch.least.clone();
    int[] most = branch.most.clone();
    least[stretch.bid] = tooLarge;
    most[stretch.bid] = tooLarge - 1;
    branches.add(new Branch(branch.least, most, ceiling));
    branches.add(new Branch(least, branch.most, ceiling));
  }

  private boolean isPromising(double ceiling) {
    return ceiling > bestWorth * WORTH_A_BRANCH;
  }

  private List<Stretch> steepestFirst(Branch branch) {
    List<Stretch> stretches = new ArrayList<>();
    for (int i = 0; i < bids.size(); i++) {
      Bid bid = bids.get(i);
      int first = stretches.size();
      for (int to = branch.least[i] + 1; to <= branch.most[i]; to++) {
        int from = to - 1;
        while (stretches.size() > first
            && stretches.get(stretches.size() - 1).slope <= bid.slope(from, to)) {
          from = stretches.remove(stretches.size() - 1).from;
        }
        stretches.add(new Stretch(i, from, to, bid.slope(from, to)));
      }
    }
    stretches.sort((a, b) -> Double.compare(b.slope, a.slope));
    return stretches;
  }
}
