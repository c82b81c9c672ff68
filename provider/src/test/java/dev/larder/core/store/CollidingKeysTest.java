package dev.larder.core.store;

import static dev.larder.core.store.Stores.get;
import static dev.larder.core.store.Stores.put;
import static dev.larder.core.store.Stores.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
class CollidingKeysTest {
  enum Order {
    NONE,
    TOTAL,
    WITH_TIES,
    FAILING
  }

  private final Store<Key, Object> store = Stores.create();

  @ParameterizedTest
  @EnumSource
  void behaveAsInAMap(Order order) {
    SplittableRandom random = new SplittableRandom(1);
    Map<Integer, Object> model = new HashMap<>();
    for (int step = 0; step < 20_000; step++) {
      int id = random.nextInt(300);
      assertEquals(model.get(id), get(store, key(order, id)));
      if (random.nextInt(5_000) < step % 5_000) {
        model.remove(id);
        remove(store, key(order, id));
      } else {
        model.put(id, step);
        put(store, key(order, id), step, 1);
      }
    }
    assertThat(store.keys()).toIterable().hasSize(model.size());
  }

  @ParameterizedTest
  @EnumSource
  void aKeyThatChangesLeavesNothingBehind(Order order) {
    store.setBounds(100, Store.UNBOUNDED);
    for (int id = 1; id <= 2_000; id++) {
      Key key = key(order, id);
      try (Claim<Key, Object> claim = store.claim(key, key.hashCode())) {
        key.id = id % 2 == 0 ? -id : 0;
        if (id % 3 != 0) {
          claim.set(id, 1);
        }
      }
    }
    assertThat(store.keys()).toIterable().hasSize(100);
    store.clear();
    assertThat(store.keys()).isExhausted();
  }

  @ParameterizedTest
  @EnumSource
  void aReaderFindsLastingKeysWhileOthersComeAndGo(Order order) {
    IntStream.range(0, 100).forEach(id -> put(store, key(order, 2 * id), id, 1));
    CompletableFuture<Void> churn =
        CompletableFuture.runAsync(
            () -> {
              for (int round = 0; round < 100; round++) {
                IntStream.range(0, 100).forEach(id -> put(store, key(order, 2 * id + 1), id, 1));
                IntStream.range(0, 100).forEach(id -> remove(store, key(order, 2 * id + 1)));
              }
            });
    do {
      IntStream.range(0, 100).forEach(id -> assertEquals(id, get(store, key(order, 2 * id))));
    } while (!churn.isDone());
    churn.join();
  }

  @Test
  void aKeyMayUseItsStoreWhileItIsCompared() {
    store.setBounds(50, Store.UNBOUNDED);
    for (int id = 0; id < 100; id++) {
      Key key = key(Order.TOTAL, id);
      key.whenCompared = store::count;
      put(store, key, id, 1);
    }
    assertThat(store.count()).isEqualTo(50);
  }

  private static Key key(Order order, int id) {
    return order == Order.NONE ? new Key(id) : new OrderedKey(order, id);
  }

  private static class Key {
    int id;
    Runnable whenCompared = () -> {};

    Key(int id) {
      this.id = id;
    }

    @Override
    public final int hashCode() {
      return 31;
    }

    @Override
    public final boolean equals(Object other) {
      whenCompared.run();
      return other instanceof Key key && key.id == id;
    }
  }

  private static final class OrderedKey extends Key implements Comparable<OrderedKey> {
    private final Order order;

    OrderedKey(Order order, int id) {
      super(id);
      this.order = order;
    }

    @Override
    public int compareTo(OrderedKey other) {
      whenCompared.run();
      return Integer.compare(rank(), other.rank());
    }

    private int rank() {
      return switch (order) {
        case WITH_TIES -> id / 4;
        case FAILING -> Objects.checkIndex(id, 150);
        default -> id;
      };
    }
  }
}
