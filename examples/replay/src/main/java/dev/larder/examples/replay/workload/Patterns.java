package dev.larder.examples.replay.workload;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/** The generators behind {@link Workload}. Keys of different sorts lie in different ranges. */
final class Patterns {
  private static final long RANGE = 1_000_000_007L;

  private Patterns() {}

  static LongSupplier skewed(Random random) {
    return new Zipf(100_000, 0.9, random)::next;
  }

  static LongSupplier web(Random random) {
    Zipf catalogue = new Zipf(50_000, 0.8, random);
    Zipf storyAge = new Zipf(5_000, 1.0, random);
    Zipf reloadAge = new Zipf(512, 0.7, random);
    long[] latest = new long[512];
    return byRequest(
        request -> {
          int kind = random.nextInt(100);
          long key;
          if (kind < 45) {
            key = catalogue.next();
          } else if (kind < 70) {
            key = 2 * RANGE + request / 100 - storyAge.next();
          } else if (kind < 85) {
            key = latest[Math.floorMod(request - 1 - reloadAge.next(), latest.length)];
          } else {
            key = 3 * RANGE + request;
          }
          latest[Math.floorMod(request, latest.length)] = key;
          return key;
        });
  }

  static LongSupplier database(Random random) {
    int pages = 60_000;
    Zipf popularity = new Zipf(pages, 0.85, random);
    Zipf orderAge = new Zipf(3_000, 0.6, random);
    return byTask(
        (task, read) -> {
          int kind = random.nextInt(1_000);
          if (kind < 650) {
            long page = popularity.next() * 7_919L % pages;
            read.accept(RANGE + page / 2_000);
            read.accept(2 * RANGE + page / 20);
            read.accept(page);
            if (kind < 200) {
              read.accept(page);
            }
          } else if (kind < 998) {
            read.accept(4 * RANGE + task / 20 - orderAge.next());
          } else {
            int first = random.nextInt(pages);
            LongStream.range(first, first + random.nextInt(600)).forEach(read);
          }
        });
  }

  static LongSupplier files(Random random) {
    int[] blocks = random.doubles(20_000).mapToInt(u -> (int) StrictMath.pow(64, u * u)).toArray();
    Zipf popularity = new Zipf(blocks.length, 0.9, random);
    return byTask(
        (task, read) -> {
          if (task % 20_000 == 19_999) {
            readFiles(blocks, 5_000, 8_000, read);
          } else if (task % 1_000 == 999) {
            readFiles(blocks, 1_000, 1_350, read);
          } else {
            int file = popularity.next();
            readFiles(blocks, file, file + 1, read);
          }
        });
  }

  private static void readFiles(int[] blocks, int from, int to, LongConsumer read) {
    for (int file = from; file < to; file++) {
      LongStream.range(64L * file, 64L * file + blocks[file]).forEach(read);
    }
  }

  static LongSupplier scan(Random random) {
    Zipf popularity = new Zipf(20_000, 0.9, random);
    return byRequest(request -> request % 30_000 < 20_000 ? popularity.next() : RANGE + request);
  }

  static LongSupplier loop(Random unused) {
    return byRequest(request -> request % 10_000);
  }

  static LongSupplier zigzag(Random unused) {
    return byRequest(request -> Math.min(request % 20_000, 19_999 - request % 20_000));
  }

  static LongSupplier sweep(Random random) {
    LongSupplier skewed = skewed(random);
    LongSupplier toAndFro = byRequest(step -> RANGE + Math.abs(step % 6_000 - 3_000));
    return () -> (random.nextInt(3) == 0 ? skewed : toAndFro).getAsLong();
  }

  static LongSupplier recent(Random random) {
    return byRequest(
        request -> request / 4 + (long) (600 * StrictMath.log1p(-random.nextDouble())));
  }

  static LongSupplier shifting(Random random) {
    Zipf popularity = new Zipf(20_000, 0.9, random);
    return byRequest(request -> request / 50_000 * RANGE + popularity.next());
  }

  static LongSupplier phases(Random random) {
    LongSupplier[] phases = {recent(random), loop(random), skewed(random)};
    return byRequest(
        request -> {
          int phase = (int) (request / 100_000 % phases.length);
          return phase * RANGE + phases[phase].getAsLong();
        });
  }

  private interface Request {
    long key(long number);
  }

  private interface Task {
    void run(long number, LongConsumer read);
  }

  private static LongSupplier byRequest(Request request) {
    return new LongSupplier() {
      private long number;

      @Override
      public long getAsLong() {
        return request.key(number++);
      }
    };
  }

  /** Strings together tasks that each read any number of keys. */
  private static LongSupplier byTask(Task task) {
    return new LongSupplier() {
      private final Queue<Long> pending = new ArrayDeque<>();
      private long number;

      @Override
      public long getAsLong() {
        while (pending.isEmpty()) {
          task.run(number++, pending::add);
        }
        return pending.remove();
      }
    };
  }
}
