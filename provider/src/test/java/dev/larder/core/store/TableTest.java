package dev.larder.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A table that is half way through a rebuild is as whole as any other. */
class TableTest {
  private final Table<Integer> table = new Table<>();
  private final Map<Integer, Node<Integer>> model = new HashMap<>();

  @Test
  void everyKeyIsFoundAndWalkedOnceAtEachStepOfGrowingAndShrinking() {
    for (int key = 0; key < 3072; key++) {
      add(key);
    }
    int steps = 0;
    for (int key = 3072; table.binCount() == 4096; key++, steps++) {
      add(key);
      remove(3 * steps);
      assertWhole();
    }
    assertThat(steps).isEqualTo(8);

    IntStream.range(100, 3000).forEach(this::remove);
    table.shrinkTo(512);
    for (int key = 5000; table.binCount() != 512; key++) {
      add(key);
      assertWhole();
    }
    assertWhole();
  }

  private void add(int key) {
    Node<Integer> node = new Node<>(hashOf(key), key);
    node.setState("v");
    table.fit(model.size() + 1);
    // Both ways in take turns.
    assertThat(key % 2 == 0 ? table.tryPush(node) : table.insert(node) == Table.Insertion.DONE)
        .isTrue();
    model.put(key, node);
  }

  private void remove(int key) {
    Node<Integer> node = model.remove(key);
    if (node != null) {
      node.setState(Held.DEAD);
      table.unlink(node);
      assertThat(table.find(key, node.hash)).isNull();
    }
  }

  private void assertWhole() {
    model.forEach((key, node) -> assertThat(table.find(key, node.hash)).isSameAs(node));
    List<Node<Integer>> walked = new ArrayList<>();
    new NodeWalk<>(table, new StoreLock()).forEachRemaining(walked::add);
    assertThat(walked.size()).isEqualTo(model.size());
    assertThat(new HashSet<>(walked).equals(new HashSet<>(model.values()))).isTrue();
  }

  private static int hashOf(int key) {
    return Table.hash(key * 0x9E3779B9);
  }
}
