package dev.larder.core.memory;

import static dev.larder.core.memory.HeapReading.Collection.FULL;
import static dev.larder.core.memory.HeapReading.Collection.PARTIAL;
import static dev.larder.core.memory.HeapReading.Collection.YOUNG;
import static dev.larder.core.memory.SimulatedHeap.MB;
import static dev.larder.core.memory.SimulatedHeap.SIZE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.larder.core.memory.SimulatedHeap.Cache;
import dev.larder.testing.Logs;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which cache the guard blames, how far it shrinks it, and when it lets go. */
class HeapGuardTest {
  private static final int LARGE = 100_000;
  private static final int SMALL = 200;
  private static final long BUDGET = SIZE / 8;

  private final SimulatedHeap heap = new SimulatedHeap();
  private final SharedBudget manager = SimulatedHeap.manager();
  private final Logs logs = new Logs();

  @AfterEach
  void close() {
    logs.close();
  }

  private static Object view() {
    return new ArrayList<>(List.of(1)).subList(0, 1);
  }

  private static Object list() {
    return new ArrayList<>(List.of(1));
  }

  private static Object array() {
    return new byte[LARGE];
  }

  /** Writes about 10 MB between collections. */
  private void flood(Cache cache, Supplier<Object> values, int rounds) {
    for (int round = 0; round < rounds; round++) {
      cache.put(100, LARGE, values);
      heap.collectAsNeeded();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void hiddenMemoryIsChargedToTheCacheThatHoldsIt(boolean isBlind) {
    Cache idle = heap.sharing("idle", manager);
    Cache busy = heap.sharing("busy", manager);
    Cache culprit = heap.sharing("culprit", manager);
    idle.put(1000, SMALL, HeapGuardTest::list);
    for (int round = 0; round < 50; round++) {
      busy.put(20, SMALL, () -> "text");
      flood(culprit, isBlind ? HeapGuardTest::view : HeapGuardTest::list, 1);
    }
    assertThat(culprit.held).isCloseTo(BUDGET, withinPercentage(20));
    assertThat(culprit.store.weight()).isCloseTo(culprit.held, withinPercentage(20));
    assertThat(idle.store.count()).isEqualTo(1000);
    assertThat(busy.store.count()).isEqualTo(1000);
    assertThat(logs.warnings()).singleElement().asString().contains("'culprit'", "estimates");
  }

  @Test
  void anInnocentSuspectIsAcquittedAndTheNextOneTried() {
    Cache innocent = heap.sharing("innocent", manager);
    Cache culprit = heap.sharing("culprit", manager);
    for (int round = 0; round < 60; round++) {
      innocent.put(50, SMALL, HeapGuardTest::list);
      flood(culprit, HeapGuardTest::list, 1);
    }
    assertThat(culprit.held).isLessThan(BUDGET * 3 / 2);
    assertThat(innocent.store.weight() / innocent.store.count()).isLessThan(2 * SMALL);
    assertThat(logs.warnings()).noneMatch(warning -> warning.contains("'innocent'"));
  }

  @Test
  void aCacheThatWasFilledJustBeforeTheHeapIsNoSuspect() {
    Cache earlier = heap.sharing("earlier", manager);
    Cache culprit = heap.sharing("culprit", manager);
    earlier.put(1000, SMALL, HeapGuardTest::list);
    for (int round = 0; round < 2; round++) {
      culprit.put(1100, LARGE, HeapGuardTest::list);
      heap.collect(FULL);
    }
    assertThat(earlier.store.count()).isEqualTo(1000);
    assertThat(culprit.store.count()).isEqualTo(1100);
  }

  @Test
  void aWriterThatFillsTheHeapBeforeTheFirstCollectionCostsOthersNothing() {
    heap.concurrent = true;
    Cache bystander = heap.sharing("bystander", SimulatedHeap.manager());
    bystander.put(50, LARGE, HeapGuardTest::array);
    heap.collect(PARTIAL);
    heap.sharing("fast", manager).put(2300, LARGE, HeapGuardTest::list);
    heap.application += 40 * MB;
    heap.collect(PARTIAL);
    assertThat(bystander.store.count()).isEqualTo(50);
  }

  @Test
  void garbageIsNoPressureHoweverSlowlyItPilesUp() {
    Cache cache = heap.sharing("slow", manager);
    cache.put(2200, LARGE, HeapGuardTest::array);
    for (int round = 0; round < 8; round++) {
      cache.put(30, LARGE, HeapGuardTest::array);
      heap.collect(PARTIAL);
    }
    assertThat(manager.pressureMultiplier()).isEqualTo(1);
  }

  @Test
  void aFullHeapThatCollectionsDoNotRelieveIsPressureWhateverWasEvicted() {
    Cache cache = heap.sharing("churning", manager);
    heap.application = 195 * MB;
    for (int round = 0; round < 8; round++) {
      cache.put(400, LARGE, HeapGuardTest::array);
      heap.garbage = 0;
      heap.collect(PARTIAL);
    }
    assertThat(manager.pressureMultiplier()).isLessThan(0.5f);
  }

  @Test
  void aSuspectIsTriedBeforeTheOldGenerationOverflowsWithNoFullCollection() {
    Cache cache = heap.sharing("unseen", manager);
    for (int round = 0; round < 8; round++) {
      cache.put(300, LARGE, HeapGuardTest::list);
      heap.collect(YOUNG);
    }
    assertThat(heap.live()).isLessThan(SIZE * 3 / 5);
  }

  @Test
  void severalCulpritsInSeveralManagersAllShrink() {
    List<Cache> culprits =
        List.of(
            heap.sharing("a", manager),
            heap.sharing("b", manager),
            heap.sharing("c", SimulatedHeap.manager()));
    for (int round = 0; round < 30; round++) {
      culprits.forEach(culprit -> culprit.put(50, LARGE, HeapGuardTest::view));
      heap.collectAsNeeded();
    }
    assertThat(heap.live() - heap.application).isCloseTo(2 * BUDGET, withinPercentage(25));
  }

  @Test
  void onlyTheDoubtfulEntriesOfAMixedCacheAreChargedMore() {
    Cache cache = heap.sharing("mixed", manager);
    cache.put(50_000, 120, () -> "text");
    heap.collect(YOUNG);
    flood(cache, HeapGuardTest::view, 40);
    assertThat(cache.held).isCloseTo(BUDGET, withinPercentage(20));
    cache.put(100_000, 120, () -> "text");
    assertThat(cache.store.count()).isGreaterThan(100_000);
  }

  @Test
  void theSurchargeGoesWhenTheValuesBecomeLight() {
    Cache cache = heap.sharing("recovering", manager);
    flood(cache, HeapGuardTest::view, 40);
    for (int round = 0; round < 10; round++) {
      cache.put(2000, SMALL, HeapGuardTest::view);
      heap.collect(FULL);
    }
    assertThat(cache.store.count()).isGreaterThan(10_000);
  }

  @Test
  void theApplicationsOwnMemoryIsNotHeldAgainstACache() {
    Cache ordinary = heap.sharing("ordinary", manager);
    Cache opaque = heap.sharing("opaque", manager);
    opaque.put(1000, SMALL, HeapGuardTest::view);
    heap.collect(YOUNG);
    for (int round = 0; round < 15; round++) {
      heap.application += 10 * MB;
      ordinary.put(1000, SMALL, HeapGuardTest::list);
      heap.collect(round % 2 == 0 ? YOUNG : FULL);
    }
    opaque.put(1000, SMALL, HeapGuardTest::view);
    heap.collect(FULL);
    assertThat(ordinary.store.count()).isEqualTo(15_000);
    assertThat(opaque.store.count()).isEqualTo(2000);
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void aCacheThatOnlyGrewAlongWithTheApplicationGetsItsRoomBack() {
    Cache cache = heap.sharing("unlucky", manager);
    for (int round = 0; round < 15; round++) {
      heap.application += 10 * MB;
      cache.put(100, SMALL, HeapGuardTest::view);
      heap.collect(FULL);
    }
    for (int round = 0; round < 3; round++) {
      heap.collect(FULL);
    }
    long before = cache.store.count();
    cache.put(10_000, SMALL, HeapGuardTest::view);
    assertThat(cache.store.count()).isEqualTo(before + 10_000);
  }

  @Test
  void underPressureTheLargestGivesWayAndRecoversAfterwards() {
    Cache small = heap.sharing("small", manager);
    Cache large = heap.withMaxBytes("large", 140 * MB);
    small.put(100, LARGE, HeapGuardTest::array);
    flood(large, HeapGuardTest::array, 16);
    assertThat(large.held).isCloseTo(140 * MB, withinPercentage(1));

    heap.application = 85 * MB;
    for (int round = 0; round < 3; round++) {
      heap.collect(FULL);
    }
    assertThat(heap.live()).isLessThanOrEqualTo(SIZE * 3 / 4);
    assertThat(small.store.count()).isEqualTo(100);
    assertThat(manager.pressureMultiplier()).isEqualTo(1);

    heap.application = 10 * MB;
    for (int round = 0; round < 20; round++) {
      large.put(100, LARGE, HeapGuardTest::array);
      heap.collect(FULL);
    }
    assertThat(large.held).isCloseTo(140 * MB, withinPercentage(1));
    assertThat(logs.warnings()).singleElement().asString().contains("'large'");
  }

  @Test
  void severalManagersShareWhatHasToBeGivenUp() {
    SharedBudget second = SimulatedHeap.manager();
    heap.sharing("first", manager).put(400, LARGE, HeapGuardTest::array);
    heap.sharing("second", second).put(400, LARGE, HeapGuardTest::array);
    heap.application = 160 * MB;
    for (int round = 0; round < 3; round++) {
      heap.collect(FULL);
    }
    assertThat(manager.budget().used()).isCloseTo(16 * MB, withinPercentage(5));
    assertThat(second.budget().used()).isCloseTo(16 * MB, withinPercentage(5));
  }

  @Test
  void aHeapThatStaysFullTakesTheBudgetBelowASixteenthAndGivesItBack() {
    Cache cache = heap.sharing("squeezed", manager);
    cache.put(100, LARGE, HeapGuardTest::array);
    heap.application = 245 * MB;
    heap.collect(FULL);
    assertThat(manager.pressureMultiplier()).isEqualTo(1 / 16f);
    heap.collect(FULL);
    heap.collect(FULL);
    assertThat(cache.held).isZero();

    manager.setMultiplier(0.5f);
    heap.application = 10 * MB;
    for (int round = 0; round < 20; round++) {
      heap.collect(FULL);
    }
    assertThat(manager.budget().bound().effective()).isEqualTo(BUDGET / 2);
  }

  @Test
  void evictedEntriesThatAPartialCollectionLeftAreNoPressure() {
    Cache cache = heap.sharing("churning", manager);
    for (int round = 0; round < 5; round++) {
      cache.put(2500, LARGE, HeapGuardTest::array);
      heap.collect(PARTIAL);
      heap.collect(FULL);
    }
    assertThat(manager.pressureMultiplier()).isEqualTo(1);
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void aCacheBoundedByEntriesIsStoppedWithoutACollection() {
    Cache cache = heap.withMaxEntries("counted", 1_000_000);
    cache.put(3000, LARGE, HeapGuardTest::array);
    assertThat(heap.live()).isLessThan(SIZE / 2);
    assertThat(cache.held).isGreaterThan(SIZE / 4);
  }

  @Test
  void aWriterThatOutrunsAConcurrentCollectorStopsAddingEntries() {
    heap.concurrent = true;
    heap.sharing("fast", manager).put(5000, LARGE, HeapGuardTest::view);
    assertThat(heap.live()).isLessThan(SIZE * 9 / 10);
  }

  @Test
  void valuesThatGrowWhileNobodyWritesAreFoundAfterACollection() {
    List<Object[]> values = new ArrayList<>();
    Cache cache = heap.sharing("read", manager);
    cache.put(
        1000,
        LARGE,
        () -> {
          values.add(new Object[1]);
          return values.get(values.size() - 1);
        });
    values.forEach(value -> value[0] = new byte[LARGE]);
    heap.collect(YOUNG);
    assertThat(cache.held).isBetween(BUDGET * 3 / 4, BUDGET * 9 / 8);
    assertThat(logs.warnings()).singleElement().asString().contains("'read'", "estimates");
  }

  @Test
  void aManagerThatTurnedTheGuardOffIsLeftAlone() {
    Cache cache = heap.sharing("unguarded", new SharedBudget(BUDGET));
    cache.put(100, LARGE, HeapGuardTest::array);
    heap.application = 245 * MB;
    heap.collect(FULL);
    assertThat(cache.store.count()).isEqualTo(100);
    assertThat(heap.isWatched()).isFalse();
  }

  @Test
  void theCollectorsAreListenedToUntilTheLastCacheCloses() {
    List<Cache> caches = List.of(heap.sharing("a", manager), heap.withMaxEntries("b", 10));
    caches.forEach(cache -> cache.put(1, SMALL, HeapGuardTest::list));
    caches.get(0).footprint.close();
    assertThat(heap.isWatched()).isTrue();
    caches.get(1).footprint.close();
    assertThat(heap.isWatched()).isFalse();
  }
}
