package dev.larder.core.store;

import static dev.larder.core.store.Stores.get;
import static dev.larder.core.store.Stores.put;
import static dev.larder.core.store.Stores.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class StoreTest {
  private static final long TIMER_TICK = 1 << 20;

  @Test
  void aReaderNeverMissesAnEntryWhileTheTableIsRebuilt() {
    Store<Integer, Object> store = Stores.create();
    IntStream.range(0, 50).forEach(i -> put(store, i * 7919, i, 1));
    CompletableFuture<Void> churn =
        CompletableFuture.runAsync(
            () -> {
              for (int round = 0; round < 100; round++) {
                IntStream.range(1, 3000).forEach(i -> put(store, -i, i, 1));
                IntStream.range(1, 3000).forEach(i -> remove(store, -i));
              }
            });
    while (!churn.isDone()) {
      IntStream.range(0, 50).forEach(i -> assertEquals(i, get(store, i * 7919)));
    }
    churn.join();
    assertThat(store.count()).isEqualTo(50);
  }

  @Test
  void aWalkSeesEachLastingKeyOnceWhileTheTableGrowsAndShrinks() {
    Store<Integer, Object> store = Stores.create();
    IntStream.range(0, 400).forEach(i -> put(store, i * 31, i, 1));
    IntStream.range(1, 4000).forEach(i -> put(store, -i, i, 1));
    List<Integer> seen = new ArrayList<>();
    for (Iterator<Integer> keys = store.keys(); keys.hasNext(); ) {
      int key = keys.next();
      if (key >= 0 && seen.add(key) && seen.size() == 100) {
        IntStream.range(1, 4000).forEach(i -> remove(store, -i));
      } else if (key >= 0 && seen.size() == 250) {
        IntStream.range(1, 30_000).forEach(i -> put(store, -i, i, 1));
      }
    }
    assertThat(seen).hasSize(400).doesNotHaveDuplicates();
  }

  @Test
  void anEntryChosenWhileClaimedLeavesWhenTheClaimEnds() {
    List<String> removals = new ArrayList<>();
    Store<String, Object> store =
        Stores.create((cause, key, content, next) -> removals.add(cause + " " + content));
    store.setBounds(1, Store.UNBOUNDED);
    put(store, "a", "a1", 1);
    try (Claim<String, Object> claim = store.claim("a", "a".hashCode())) {
      put(store, "b", "b1", 1);
      assertThat(claim.content()).isEqualTo("a1");
      assertThat(removals).isEmpty();
    }
    try (Claim<String, Object> claim = store.claim("b", "b".hashCode())) {
      put(store, "c", "c1", 1);
      claim.set("b2", 1);
    }
    assertThat(removals).containsExactly("BOUND a1", "REPLACED b1", "BOUND c1");
    assertThat(get(store, "b")).isEqualTo("b2");
    assertThat(store.count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {24, 32, 44})
  void entriesExpireWithinATickOfTheirDeadlineAndNeverEarly(int magnitude) {
    SplittableRandom random = new SplittableRandom(magnitude);
    Map<Integer, Long> deadlines = new HashMap<>();
    long[] now = {1};
    Store<Integer, Object> store =
        Stores.create(
            (cause, key, content, next) -> {
              if (cause == RemovalCause.EXPIRED) {
                assertThat(deadlines.remove(key)).isLessThanOrEqualTo(now[0]);
              }
            });
    for (int round = 0; round < 300; round++) {
      for (int i = round % 50 == 0 ? 2000 : 10; i > 0; i--) {
        int key = random.nextInt(3000);
        long deadline = now[0] + random.nextLong(1L << random.nextInt(10, magnitude + 1));
        deadlines.put(key, deadline);
        put(store, key, new Expiring("v", deadline), 1);
      }
      now[0] += random.nextLong(1L << random.nextInt(10, magnitude));
      long next = store.expire(now[0], claim -> claim.remove(RemovalCause.EXPIRED));
      long earliest = deadlines.values().stream().min(Long::compare).orElse(Long.MAX_VALUE / 2);
      assertThat(earliest).isGreaterThan(now[0] - TIMER_TICK);
      assertThat(next).isGreaterThan(now[0]);
      assertThat(deadlines.isEmpty() || next <= earliest + TIMER_TICK).isTrue();
      assertThat(store.count()).isEqualTo(deadlines.size());
    }
  }

  @Test
  void aBudgetEvictsTheColdestDataOfAllItsStores() {
    Budget budget = new Budget(100_000);
    Store<Integer, Object> idle = Stores.create();
    Store<Integer, Object> read = Stores.create();
    Store<Integer, Object> busy = Stores.create();
    List.of(read, idle, busy).forEach(store -> store.setBudget(budget));
    IntStream.range(0, 300).forEach(i -> put(read, i, i, 100));
    IntStream.range(0, 600).forEach(i -> put(idle, i, i, 100));
    IntStream.range(0, 100).forEach(i -> put(busy, i, i, 100));
    IntStream.range(0, 300).forEach(i -> get(read, i));
    IntStream.range(100, 600).forEach(i -> put(busy, i, i, 100));
    assertThat(List.of(read.count(), idle.count(), busy.count())).containsExactly(300L, 100L, 600L);
    assertThat(get(idle, 499)).isNull();
    assertThat(get(idle, 500)).isEqualTo(500);

    budget.setMultiplier(0.5f);
    assertThat(budget.used()).isEqualTo(50_000);
    busy.setBudget(null);
    assertThat(budget.used()).isEqualTo(read.weight() + idle.weight());
  }
}
