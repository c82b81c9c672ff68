package dev.larder.benchmarks.budget;

import static java.util.stream.Collectors.joining;

import dev.larder.examples.replay.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/** Some caches, their budget, and the order in which they are asked. All follow from a seed. */
record Mix(long seed, long budget, List<Member> members, Turns turns) {
  /** The gets for each cache that are not counted, and then again those that are. */
  static final int GETS_PER_CACHE = 200_000;

  private static final int SMALLEST = 200;
  private static final int LARGEST = 20_000;
  private static final int[] SIZES = {SMALLEST, 500, 1_000, 2_000, 5_000, LARGEST, Member.VARIED};

  /** A cache: its traffic, and the bytes of its values. */
  record Member(Source source, int bytes) {
    /** In place of a size: each key has its own, from the smallest to the largest. */
    static final int VARIED = 0;

    int bytesOf(long key) {
      return bytes != VARIED ? bytes : between(new SplittableRandom(key), SMALLEST, LARGEST);
    }

    @Override
    public String toString() {
      return source.name() + (bytes == VARIED ? " (varied)" : " (" + bytes + " B)");
    }
  }

  /** Whose turn it is. */
  enum Turns {
    /** Any cache's, at random. */
    EVEN,
    /** Each cache is asked twice as often as the next. */
    UNEVEN,
    /** A cache has 2,000 gets in a row. */
    BURSTS,
    /** One cache after another has nine tenths of 100,000 gets to itself. */
    PHASES;

    int next(int request, int caches, SplittableRandom random) {
      return switch (this) {
        case EVEN -> random.nextInt(caches);
        case UNEVEN -> Integer.numberOfTrailingZeros(random.nextInt(1, 1 << caches));
        case BURSTS -> request / 2_000 % caches;
        case PHASES -> random.nextInt(10) > 0 ? request / 100_000 % caches : random.nextInt(caches);
      };
    }
  }

  /** Draws 2 to 5 caches and a budget of 4 to 64 MB. */
  static Mix draw(long seed, List<Source> traces) {
    SplittableRandom random = new SplittableRandom(seed);
    long budget = (long) between(random, 4, 65) << 20;
    List<Member> members = new ArrayList<>();
    for (int caches = random.nextInt(2, 6); caches > 0; caches--) {
      int bytes = SIZES[random.nextInt(SIZES.length)];
      int room = (int) Math.min(50_000, budget / (bytes == Member.VARIED ? 4_300 : bytes));
      Source source = drawSource(random, traces, room);
      if (random.nextInt(6) == 0) {
        source = Source.inTurn(source, drawSource(random, traces, room), GETS_PER_CACHE / 2);
      }
      members.add(new Member(source, bytes));
    }
    return new Mix(seed, budget, members, oneOf(List.of(Turns.values()), random));
  }

  /** Loops are drawn around the number of entries that the budget has room for. */
  private static Source drawSource(SplittableRandom random, List<Source> traces, int room) {
    int kind = random.nextInt(10);
    if (kind < 1) {
      return Source.once();
    } else if (kind < 3) {
      return Source.loop(between(random, room / 8, room * 3 / 2));
    } else if (kind < 6 && !traces.isEmpty()) {
      return oneOf(traces, random);
    }
    return Source.of(oneOf(List.of(Workload.values()), random));
  }

  private static <T> T oneOf(List<T> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Draws a number with each order of magnitude equally likely. */
  private static int between(SplittableRandom random, int least, int most) {
    return (int) (least * StrictMath.pow((double) most / least, random.nextDouble()));
  }

  Requests requests() {
    SplittableRandom random = new SplittableRandom(~seed);
    List<LongSupplier> keys =
        members.stream().map(member -> member.source.keys().apply(random.nextLong())).toList();
    Requests requests = new Requests(members.size(), 2 * GETS_PER_CACHE * members.size());
    for (int i = 0; i < requests.length; i++) {
      int cache = turns.next(i, members.size(), random);
      long key = keys.get(cache).getAsLong();
      requests.add(cache, key, members.get(cache).bytesOf(key));
    }
    return requests;
  }

  String describeCaches() {
    return members.stream().map(Member::toString).collect(joining(", "));
  }
}
