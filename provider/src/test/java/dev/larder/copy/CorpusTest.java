package dev.larder.copy;

import static dev.larder.copy.Serialization.bytes;
import static dev.larder.copy.Serialization.roundTrip;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.protobuf.StringValue;
import com.sun.management.ThreadMXBean;
import dev.larder.copy.Samples.Order;
import java.lang.management.ManagementFactory;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** With {@code -Dcopier.report=true}, prints the bytes that a put and a get of each allocate. */
@SuppressWarnings("JavaUtilDate")
class CorpusTest {
  private static final boolean REPORTS = Boolean.getBoolean("copier.report");
  private static final int CALLS = REPORTS ? 5_000 : 50;

  private final Copier copier = Copier.byValue("corpus", getClass().getClassLoader());

  static Stream<Arguments> corpus() {
    return Corpus.values().entrySet().stream().map(e -> Arguments.of(e.getKey(), e.getValue()));
  }

  /** One more trip on each side evens out what serialization forgets, such as a table's size. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("corpus")
  void copyEqualsARoundTrip(String name, Object value) throws Exception {
    Object expected = roundTrip(value);

    for (Object copy : List.<Object>of(copier.load(copier.store(value)), copier.copy(value))) {
      assertThat(copy).as(name).hasSameClassAs(expected);
      assertThat(bytes(roundTrip(copy))).as(name).isEqualTo(bytes(roundTrip(expected)));
    }
  }

  @Test
  void nineInTenNeedNoStream() {
    Map<String, Object> corpus = Corpus.values();
    int size = corpus.size();
    corpus.values().removeIf(value -> !Serialization.isNeededFor(copier.store(value)));

    assertThat(corpus.keySet())
        .hasSizeLessThanOrEqualTo(size / 10)
        .containsExactly(
            "order and an exception",
            "PriorityQueue",
            "Properties",
            "unmodifiableSet of EnumSet",
            "checkedList");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("corpus")
  void getWithoutAStreamAllocatesLessThanDeserializing(String name, Object value) throws Exception {
    Object stored = copier.store(value);
    long get = allocatedBy(() -> copier.load(stored));
    long deserializing = allocatedBy(Serialized.of(value)::read);

    if (REPORTS) {
      long put = allocatedBy(() -> copier.store(value));
      System.out.printf(
          "%-45s put %6d  get %6d  deserializing %6d%n", name, put, get, deserializing);
    }
    if (!Serialization.isNeededFor(stored)) {
      assertThat(get).as(name).isLessThan(deserializing);
    }
  }

  @Test
  void immutableValuesOfLibrariesAreShared() {
    for (Object value :
        List.of(
            ImmutableList.of("a", "b"),
            ImmutableMap.of("a", ImmutableSortedSet.of(1, 2)),
            StringValue.of("text"))) {
      assertThat(copier.<Object>load(copier.store(value))).isSameAs(value);
    }
  }

  @Test
  void changesReachNeitherTheCacheNorOtherCallers() throws Exception {
    ObjectNode tree = Corpus.tree();
    Order order = new Order(1);
    Object stored = copier.store(ImmutableList.of(tree, order));
    Object treeAsPut = roundTrip(tree);

    List<Object> first = copier.load(stored);
    for (List<Object> holder : List.of(first, List.<Object>of(tree, order))) {
      ((ObjectNode) holder.get(0)).withArray("tags").removeAll();
      ((Order) holder.get(1)).placed.setTime(99);
    }

    List<Object> second = copier.load(stored);
    assertThat(second.get(0)).isEqualTo(treeAsPut);
    assertThat(((Order) second.get(1)).placed).isEqualTo(new Date(1));
  }

  private static long allocatedBy(Callable<Object> call) throws Exception {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < CALLS; i++) {
        call.call();
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least / CALLS;
  }
}
