package dev.larder.core.store;

import static dev.larder.core.store.Stores.get;
import static dev.larder.core.store.Stores.put;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dev.larder.core.adaptive.AdaptivePolicy;
import dev.larder.testing.Threads;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a budget divides itself. */
@Timeout(120)
class BudgetTest {
  private static final int LIMIT = 1_000_000;

  private final SplittableRandom random = new SplittableRandom(1);
  private long nanos;
  private final Budget budget = new Budget(LIMIT, () -> nanos);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aScanFlushesNothingThatIsInUse(boolean adaptive) {
    Client hot = new Client(adaptive, 200, i -> random.nextInt(4_000));
    Client scan = new Client(adaptive, 5_000, i -> i);
    warmUpAndRun(30_000, hot, scan);
    assertThat(hot.hitRatio()).isGreaterThan(0.99);
  }

  @Test
  void aCacheThatPausesSurvivesABatchJobOfTenBudgets() {
    Client paused = new Client(1_000, i -> random.nextInt(500));
    run(20_000, paused);
    run(10_000, new Client(1_000, i -> i));
    assertThat(paused.store.count()).isEqualTo(500);
  }

  @Test
  void aLoopGetsAllItNeedsThoughNoSmallStepWouldGain() {
    Client loop = new Client(1_000, i -> i % 800);
    Client wide = new Client(1_000, i -> random.nextInt(4_000));
    warmUpAndRun(20_000, loop, wide);
    assertThat(loop.hitRatio()).isGreaterThan(0.99);
    assertThat(wide.store.weight()).isGreaterThan(190_000);
  }

  @Test
  void aLoopThatCannotFitGetsNothing() {
    Client loop = new Client(1_000, i -> i % 1_200);
    Client wide = new Client(1_000, i -> random.nextInt(4_000));
    warmUpAndRun(20_000, loop, wide);
    assertThat(wide.hitRatio()).isCloseTo(0.25, within(0.015));
  }

  @Test
  void ofTwoEqualLoopsThatDoNotBothFitOneIsKept() {
    Client first = new Client(1_000, i -> i % 700);
    Client second = new Client(1_000, i -> i % 700);
    warmUpAndRun(20_000, first, second);
    assertThat(Math.max(first.hitRatio(), second.hitRatio())).isGreaterThan(0.99);
  }

  @Test
  void smallValuesComeBeforeLargeOnesThatAreReadAsOften() {
    Client small = new Client(200, i -> random.nextInt(3_000));
    Client large = new Client(20_000, i -> random.nextInt(3_000));
    warmUpAndRun(30_000, small, large);
    assertThat(small.hitRatio()).isGreaterThan(0.99);
  }

  @Test
  void aHitIsWorthItsLoad() {
    Client cheap = new Client(500, i -> random.nextInt(2_000));
    Client dear = new Client(1_000, i -> random.nextInt(900));
    cheap.store.loadTook(MILLISECONDS.toNanos(1));
    dear.store.loadTook(MILLISECONDS.toNanos(50));
    warmUpAndRun(20_000, cheap, dear);
    assertThat(dear.hitRatio()).isGreaterThan(0.99);

    for (int load = 0; load < 500; load++) {
      cheap.store.loadTook(MILLISECONDS.toNanos(500));
    }
    warmUpAndRun(20_000, cheap, dear);
    assertThat(cheap.hitRatio()).isGreaterThan(0.97);
  }

  @Test
  void writesThatNobodyReadsEarnNothing() {
    Client read = new Client(1_000, i -> random.nextInt(4_000));
    Store<Integer, Object> written = new Client(1_000, i -> i).store;
    for (int i = 0; i < 30_000; i++) {
      read.request();
      put(written, i % 500, i, 1_000);
    }
    assertThat(written.weight()).isLessThan(LIMIT / 50);
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 1_000})
  void roomIsReservedOnlyForKeysThatReturnWithinTheirLifetime(int lifetimeSeconds) {
    Client wide = new Client(1_000, i -> random.nextInt(4_000));
    Store<Integer, Object> loop = new Client(1, i -> i).store;
    for (int second = 0; second < 10_000; second++) {
      wide.request();
      long now = SECONDS.toNanos(second);
      loop.expire(now, claim -> claim.remove(RemovalCause.EXPIRED));
      if (get(loop, second % 800) == null) {
        put(loop, second % 800, new Expiring("", now + SECONDS.toNanos(lifetimeSeconds)), 1_000);
      }
      if (second >= 4_000 && second % 100 == 0) {
        assertEquals(lifetimeSeconds > 800, loop.budgetShare().reservedBytes() > LIMIT / 2);
      }
    }
  }

  @Test
  void aCacheThatEarnsNothingStillKeepsItsNewestEntry() {
    Client busy = new Client(1_000, i -> random.nextInt(2_000));
    Store<Integer, Object> poor = new Client(1, i -> i).store;
    for (int key = 0; key < 20; key++) {
      run(5_000, busy);
      put(poor, key, key, LIMIT / 10);
      run(100, busy);
      assertNotNull(poor.peek(key, key));
    }
  }

  @Test
  void aCacheWithNoRivalHasTheWholeBudget() {
    Client gone = new Client(1_000, i -> random.nextInt(900));
    run(20_000, gone);
    Client scan = new Client(1_000, i -> i);
    run(100_000, scan);
    assertThat(scan.store.weight()).isEqualTo(LIMIT);
  }

  @Test
  void whereTrafficIsThinANewCacheGetsRoomWithinSeconds() {
    Client old = new Client(20, i -> random.nextInt(50_000));
    run(200_000, old);
    Client fresh = new Client(5_000, i -> random.nextInt(100));
    for (int request = 0; request < 1_000; request++) {
      nanos += MILLISECONDS.toNanos(10);
      fresh.request();
    }
    assertThat(fresh.store.count()).isGreaterThan(90);
  }

  @Test
  void roomFollowsLongPhases() {
    Client day = new Client(1_000, i -> random.nextInt(950));
    Client night = new Client(1_000, i -> random.nextInt(950));
    for (int phase = 0; phase < 6; phase++) {
      Client busy = phase % 2 == 0 ? day : night;
      run(50_000, busy);
      assertThat(busy.hitRatio()).isGreaterThan(0.96);
    }
  }

  @Test
  void roomDoesNotFollowShortBursts() {
    Client first = new Client(1_000, i -> i % 700);
    Client second = new Client(1_000, i -> i % 700);
    double sum = 0;
    for (int burst = 0; burst < 100; burst++) {
      run(700, first);
      run(700, second);
      sum += burst < 50 ? 0 : first.hitRatio() + second.hitRatio();
    }
    assertThat(sum / 100).isGreaterThan(0.45);
  }

  @Test
  void lruStaysExactForTheSizeThatItHas() {
    Map<Integer, Integer> model = new LinkedHashMap<>(16, 0.75f, true);
    Store<Integer, Object> store =
        Stores.create(
            (cause, key, content, next) -> {
              assertEquals(model.keySet().iterator().next(), key);
              model.remove(key);
            });
    store.setBudget(budget);
    Client rival = new Client(3_000, i -> random.nextInt(1 + i % 1_000));
    for (int i = 0; i < 30_000; i++) {
      int key = random.nextInt(1 + random.nextInt(3_000));
      assertEquals(model.put(key, key), get(store, key));
      if (store.peek(key, key) == null) {
        put(store, key, key, 100 + key);
      }
      rival.request();
    }
    assertThat(store.evictionCount()).isGreaterThan(10_000);
  }

  @ParameterizedTest
  @ValueSource(longs = {LIMIT, LIMIT / 2, 2 * LIMIT})
  void theCurveIsKnownOnBothSidesOfThePresentSize(long laterLimit) {
    Client even = new Client(1_000, i -> random.nextInt(2_500));
    warmUpAndRun(20_000, even, new Client(1_000, i -> i % 400));
    budget.resize(laterLimit);
    warmUpAndRun(10_000, even, new Client(1_000, i -> i % 100));

    BudgetShare share = even.store.budgetShare();
    assertThat(share.hitRatio()).isCloseTo(even.hitRatio(), within(0.03));
    assertThat(share.gain()).isCloseTo(laterLimit / 2.5e7, within(0.015));
    assertThat(share.curve())
        .hasSize(10)
        .allSatisfy(
            point -> assertThat(point.hitRatio()).isCloseTo(point.bytes() / 2.5e6, within(0.04)));
  }

  @Test
  void theBooksBalanceAfterThreadsWriteResizeAndLeave() {
    List<Store<Integer, Object>> stores = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      stores.add(new Client(i % 2 == 0, 1, key -> key).store);
    }
    Threads.inParallel(
        4,
        thread -> {
          SplittableRandom own = new SplittableRandom(thread);
          for (int i = 0; i < 30_000; i++) {
            Store<Integer, Object> store = stores.get(own.nextInt(stores.size()));
            int key = own.nextInt(1 + own.nextInt(1_000));
            if (i % 5_000 == 0) {
              budget.setMultiplier(own.nextInt(3) / 2f);
              store.setBudget(null);
              store.setBudget(budget);
              store.shed();
            } else if (get(store, key) == null || i % 7 == 0) {
              put(store, key, i, own.nextInt(4_000));
            }
          }
        });
    assertThat(budget.used())
        .isEqualTo(stores.stream().mapToLong(Store::weight).sum())
        .isLessThanOrEqualTo(budget.bound().effective());
  }

  private static void warmUpAndRun(int requests, Client... clients) {
    run(requests, clients);
    run(requests, clients);
  }

  /** Lets the clients take turns, and counts their hits afresh. */
  private static void run(int requests, Client... clients) {
    for (Client client : clients) {
      client.counted = 0;
      client.hits = 0;
    }
    for (int i = 0; i < requests * clients.length; i++) {
      clients[i % clients.length].request();
    }
  }

  /** A store in the budget, with a put after each miss. */
  private final class Client {
    final Store<Integer, Object> store;
    private final int weight;
    private final IntUnaryOperator keyOfRequest;
    private int requests;
    int counted;
    int hits;

    Client(int weight, IntUnaryOperator keyOfRequest) {
      this(false, weight, keyOfRequest);
    }

    Client(boolean adaptive, int weight, IntUnaryOperator keyOfRequest) {
      this.weight = weight;
      this.keyOfRequest = keyOfRequest;
      store =
          new Store<>(
              "test",
              entries -> adaptive ? new AdaptivePolicy(entries) : new LruPolicy(),
              UnaryOperator.identity(),
              (cause, key, content, next) -> {});
      store.setBudget(budget);
    }

    void request() {
      int key = keyOfRequest.applyAsInt(requests++);
      counted++;
      if (get(store, key) == null) {
        put(store, key, key, weight);
      } else {
        hits++;
      }
    }

    double hitRatio() {
      return (double) hits / counted;
    }
  }
}
