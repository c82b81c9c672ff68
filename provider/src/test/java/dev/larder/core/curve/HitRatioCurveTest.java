package dev.larder.core.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.LinkedHashSet;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.openjdk.jol.info.GraphLayout;

class HitRatioCurveTest {
  private long now;
  private int clockReads;
  private final HitRatioCurve curve =
      new HitRatioCurve(
          () -> {
            clockReads++;
            return now;
          });

  @Test
  void hasNoAnswerBeforeTheFirstRead() {
    curve.write(1);
    assertThat(curve.hitRatio(10)).isNaN();
  }

  @Test
  void countsAReadAfterAWriteAsAHitAndAfterARemovalAsAMiss() {
    curve.write(1);
    curve.read(1);
    curve.remove(1);
    curve.read(1);
    assertThat(curve.hitRatio(1)).isEqualTo(0.5);
    assertThat(curve.hitRatio(Long.MAX_VALUE)).isEqualTo(0.5);
    assertThat(curve.hitRatio(0)).isZero();
  }

  @Test
  void staysWithinTwoPointsOfExactLruDespiteHotKeys() {
    Random random = new Random(1);
    int[] trace = IntStream.generate(() -> skewed(random, 500_000)).limit(400_000).toArray();
    IntStream.of(trace).forEach(curve::read);
    for (int size = 8; size < 200_000; size *= 5) {
      assertThat(curve.hitRatio(size)).isCloseTo(exactLru(trace, size), within(0.02));
    }
  }

  @Test
  void findsTheCliffOfALoop() {
    IntStream.range(0, 1_000_000).forEach(i -> curve.read(("row" + i % 50_000).hashCode()));
    assertThat(curve.hitRatio(45_000)).isCloseTo(0, within(0.02));
    assertThat(curve.hitRatio(55_000)).isCloseTo(0.95, within(0.02));
  }

  @Test
  void forgetsOldTrafficAsTimePasses() {
    IntStream.range(0, 100_000).forEach(curve::read);
    now += TimeUnit.HOURS.toNanos(2);
    IntStream.range(0, 10_000).forEach(i -> curve.read(i % 10));
    assertThat(curve.hitRatio(10)).isGreaterThan(0.98);
  }

  @Test
  void samplesLittleOfHeavyTrafficAndStillFollowsIt() {
    Random random = new Random(2);
    readAtTenNanosEach(50_000_000, random, 1_000);
    clockReads = 0;
    readAtTenNanosEach(100_000_000, random, 10_000);
    // The clock is read once in 64 recorded operations.
    assertThat(64L * clockReads).isLessThan(1_000_000);
    assertThat(curve.hitRatio(1_000)).as("one second does not undo the past").isBetween(0.9, 0.999);
    for (int second = 0; second < 180; second++) {
      now += TimeUnit.SECONDS.toNanos(1);
      readAtTenNanosEach(200_000, random, 10_000);
    }
    assertThat(curve.hitRatio(1_000)).isCloseTo(0.1, within(0.02));
    assertThat(curve.hitRatio(5_000)).isCloseTo(0.5, within(0.02));
  }

  @Test
  void takesFixedMemory() {
    HitRatioCurve measured = new HitRatioCurve();
    long before = GraphLayout.parseInstance(measured).totalSize();
    IntStream.range(0, 500_000).forEach(measured::read);
    assertThat(GraphLayout.parseInstance(measured).totalSize())
        .isEqualTo(before)
        .isLessThan(400_000);
  }

  @Test
  @Timeout(30)
  void neverMakesAGetWait() {
    AtomicBoolean stall = new AtomicBoolean();
    Semaphore stalled = new Semaphore(0);
    Semaphore released = new Semaphore(0);
    HitRatioCurve shared =
        new HitRatioCurve(
            () -> {
              if (stall.get()) {
                stalled.release();
                released.acquireUninterruptibly();
              }
              return 0;
            });
    stall.set(true);
    CompletableFuture<Double> query = CompletableFuture.supplyAsync(() -> shared.hitRatio(1));
    stalled.acquireUninterruptibly();
    shared.read(1);
    released.release();
    assertThat(query.join()).isNaN();
  }

  private void readAtTenNanosEach(int count, Random random, int keys) {
    long state = random.nextLong();
    for (int i = 0; i < count; i++) {
      now += 10;
      state = state * 6364136223846793005L + 1442695040888963407L;
      curve.read((int) (((state >>> 32) * keys) >>> 32));
    }
  }

  private static int skewed(Random random, int keys) {
    return (int) Math.pow(keys, random.nextDouble());
  }

  private static double exactLru(int[] trace, int size) {
    Set<Integer> cache = new LinkedHashSet<>();
    int hits = 0;
    for (int key : trace) {
      hits += cache.remove(key) ? 1 : 0;
      cache.add(key);
      if (cache.size() > size) {
        cache.remove(cache.iterator().next());
      }
    }
    return (double) hits / trace.length;
  }
}
