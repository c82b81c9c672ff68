package dev.larder.core.size;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.time.DayOfWeek;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.RandomAccess;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"JdkObsolete", "UnusedVariable", "UnusedMethod"})
class SizerTest {
  private static final int MEGABYTE = 1 << 20;

  private final Sizer sizer = new Sizer();

  static final class Node {
    Object next;

    Node(Object next) {
      this.next = next;
    }
  }

  private static Object nest(int depth, UnaryOperator<Object> wrap) {
    Object value = null;
    for (int i = 0; i < depth; i++) {
      value = wrap.apply(value);
    }
    return value;
  }

  private long nodeBytes() {
    return sizer.sizeOf(new Node(null));
  }

  @Test
  void aCycleIsCountedOnce() {
    Node first = new Node(null);
    first.next = new Node(first);
    assertThat(sizer.sizeOf(first)).isEqualTo(2 * nodeBytes());

    List<Object> list = new ArrayList<>();
    list.add(Collections.unmodifiableList(list));
    assertThat(sizer.sizeOf(list)).isBetween(60L, 200L);
  }

  @Test
  void aDeepChainIsCountedInFull() {
    assertThat(sizer.sizeOf(nest(100_000, Node::new))).isEqualTo(100_000 * nodeBytes());
    assertThat(sizer.sizeOf(nest(100_000, Collections::singletonList)))
        .isEqualTo(100_000 * sizer.sizeOf(Collections.singletonList(null)));
  }

  @Test
  void aChainPastTheLimitIsNeverUndercounted() {
    assertThat(new Sizer(1000).sizeOf(nest(100_000, Node::new)))
        .isGreaterThanOrEqualTo(100_000 * nodeBytes());
  }

  @Test
  void collectionsPastTheLimitAreExtrapolated() {
    Object[] mixed = new Object[600_000];
    Arrays.setAll(mixed, i -> i % 2 == 0 ? new Node(null) : new long[10]);
    long exact = Layout.references(600_000) + 300_000 * (nodeBytes() + sizer.sizeOf(new long[10]));
    assertThat(new Sizer(2 * FullWalk.EXACT_OBJECTS).sizeOf(mixed))
        .isCloseTo(exact, withinPercentage(5));
  }

  @Test
  void oneLargeElementAmongManySmallOnesIsFound() {
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      values.add(new byte[i == 12_345 ? 8 * MEGABYTE : 1]);
    }
    assertThat(sizer.sizeOf(values)).isGreaterThan(8 * MEGABYTE);
  }

  @Test
  void whatBelongsToTheApplicationCountsAsNothing() {
    byte[] large = new byte[MEGABYTE];
    Object connection =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> large);
    for (Object shared :
        List.of(
            getClass(),
            DayOfWeek.MONDAY,
            getClass().getClassLoader(),
            Thread.currentThread(),
            ForkJoinPool.commonPool(),
            Locale.UK,
            connection)) {
      assertThat(sizer.sizeOf(new Node(shared))).isEqualTo(nodeBytes());
    }
    assertThat(sizer.sizeOf(new WeakReference<>(large))).isLessThan(100);
    assertThat(sizer.sizeOf(ZonedDateTime.now(ZoneId.of("Europe/Paris")))).isLessThan(400);
  }

  interface Managed {}

  /** As Hibernate enhances an entity, which its session then links to all the others. */
  static final class Enhanced implements Managed {
    final byte[] state = new byte[100];
    transient Managed previous;
    transient Managed next;
  }

  @Test
  void neighboursInSomeoneElsesListAreNoPartOfAValue() {
    Enhanced middle = new Enhanced();
    long alone = sizer.sizeOf(middle);
    middle.previous = new Enhanced();
    middle.next = new Enhanced();
    assertThat(sizer.sizeOf(middle)).isEqualTo(alone).isGreaterThan(100);
  }

  @Test
  void theWalkSaysHowSureItIs() {
    assertThat(doubtAbout(new Node(new byte[10]))).isEqualTo(Doubt.NONE);
    assertThat(doubtAbout(new Node(new ArrayList<>(1000)))).isEqualTo(Doubt.SLIGHT);
    for (Object opaque :
        List.of(
            new ArrayList<>(List.of(1, 2)).subList(0, 1),
            Collections.unmodifiableSet(new HashMap<>().keySet()),
            ByteBuffer.allocate(100).asReadOnlyBuffer(),
            Pattern.compile("a").matcher("text"))) {
      assertThat(doubtAbout(new Node(opaque))).as("%s", opaque.getClass()).isEqualTo(Doubt.BLIND);
    }
  }

  private Doubt doubtAbout(Object value) {
    return Estimate.doubt(sizer.quickly(1, value, Boundary.NONE));
  }

  @Test
  void aQuickWalkAgreesWithAFullOneOnATreeAndGivesUpOnACycle() {
    Object tree =
        new Node(List.of(Map.of("a", 1000L), new TreeMap<>(Map.of("b", new Node(Set.of("c"))))));
    assertThat(Estimate.bytes(sizer.quickly("key", tree, Boundary.NONE)))
        .isEqualTo(sizer.sizeOf("key") + sizer.sizeOf(tree));
    Node loop = new Node(null);
    loop.next = loop;
    assertThat(sizer.quickly("key", loop, Boundary.NONE)).isEqualTo(Estimate.GAVE_UP);
  }

  static final class Client implements Serializable {
    final transient Object service = new byte[MEGABYTE];
  }

  @Test
  void aCopyIsJudgedByWhatItWouldTakeAlong() {
    assertThat(sizer.copyWouldExceed(new Client(), 1000)).isFalse();
    assertThat(sizer.copyWouldExceed(Collections.nCopies(9, new byte[500]).toArray(), 1000))
        .isFalse();
    assertThat(sizer.copyWouldExceed(new Node(new byte[1000]), 1000)).isTrue();
    assertThat(sizer.copyWouldExceed(ImmutableList.of(1, new byte[1000]), 1000)).isTrue();
    assertThat(sizer.copyWouldExceed(nest(1000, Node::new), 1000)).isTrue();
  }

  @Test
  void directBuffersAndFailedFuturesCount() {
    assertThat(sizer.sizeOf(ByteBuffer.allocateDirect(MEGABYTE))).isGreaterThan(MEGABYTE);
    assertThat(sizer.sizeOf(CompletableFuture.failedFuture(new IOException("x".repeat(MEGABYTE)))))
        .isGreaterThan(MEGABYTE);
  }

  /** An Error, so that nothing which tolerates a racing writer can swallow it. */
  private static AssertionError touched() {
    return new AssertionError("sizing ran application code");
  }

  static final class LazyList extends AbstractList<Object> implements RandomAccess, Serializable {
    final byte[] loaded = new byte[MEGABYTE];

    @Override
    public Object get(int index) {
      throw touched();
    }

    @Override
    public int size() {
      throw touched();
    }

    private void writeObject(ObjectOutputStream out) {
      throw touched();
    }
  }

  static final class GuardedList extends ArrayList<Object> {
    GuardedList() {
      super(List.of(new byte[MEGABYTE]));
    }

    @Override
    public int size() {
      throw touched();
    }

    @Override
    public Object[] toArray() {
      throw touched();
    }
  }

  static class GuardedMap extends HashMap<Object, Object> {
    GuardedMap() {
      super(Map.of(1, new byte[MEGABYTE]));
    }

    @Override
    public int size() {
      throw touched();
    }

    @Override
    public void forEach(BiConsumer<? super Object, ? super Object> action) {
      throw touched();
    }
  }

  static final class GuardedSubMap extends GuardedMap {
    @Override
    public Set<Map.Entry<Object, Object>> entrySet() {
      throw touched();
    }
  }

  static final class GuardedSet extends LinkedHashSet<Object> {
    GuardedSet() {
      super(Set.of(new byte[MEGABYTE]));
    }

    @Override
    public Iterator<Object> iterator() {
      throw touched();
    }
  }

  static final class GuardedProperties extends Properties {
    GuardedProperties() {
      put(1, new byte[MEGABYTE]);
    }

    @Override
    public Set<Map.Entry<Object, Object>> entrySet() {
      throw touched();
    }
  }

  static final class GuardedDecimal extends BigDecimal {
    GuardedDecimal() {
      super(BigInteger.ONE.shiftLeft(8 * MEGABYTE));
    }

    @Override
    public BigInteger unscaledValue() {
      throw touched();
    }
  }

  static final class GuardedBits extends BitSet {
    GuardedBits() {
      super(8 * MEGABYTE);
    }

    @Override
    public int size() {
      throw touched();
    }
  }

  static final class GuardedEntry extends AbstractMap.SimpleImmutableEntry<Object, Object> {
    GuardedEntry() {
      super(1, new byte[MEGABYTE]);
    }

    @Override
    public Object getValue() {
      throw touched();
    }
  }

  record GuardedRecord(Object part) {
    @Override
    public Object part() {
      throw touched();
    }

    @Override
    public int hashCode() {
      throw touched();
    }
  }

  @Test
  void memoryIsFoundWithoutRunningApplicationCode() {
    byte[] large = new byte[MEGABYTE];
    Object[] values = {
      new LazyList(),
      Collections.unmodifiableList(new LazyList()),
      Collections.synchronizedCollection(Collections.checkedList(new LazyList(), Object.class)),
      Collections.unmodifiableMap(new GuardedMap()),
      new GuardedList(),
      new GuardedSubMap(),
      new GuardedSet(),
      new GuardedProperties(),
      new GuardedDecimal(),
      new GuardedBits(),
      new GuardedEntry(),
      new GuardedRecord(large),
      (Supplier<Object>) () -> large,
      Proxy.newProxyInstance(
          getClass().getClassLoader(),
          new Class<?>[] {List.class},
          (proxy, method, arguments) -> {
            throw new AssertionError(large.length);
          })
    };
    for (Object value : values) {
      assertThat(sizer.sizeOf(value))
          .as(value.getClass().getName())
          .isBetween((long) MEGABYTE, MEGABYTE + 1000L);
    }
  }

  @Test
  void aMapViewCountsWhatItShowsAndAStaleViewIsHarmless() {
    assertThat(sizer.sizeOf(new HashMap<>(Map.of(1, new byte[MEGABYTE])).values()))
        .isGreaterThan(MEGABYTE);
    List<Object> list = new ArrayList<>(List.of(1, 2));
    List<Object> stale = list.subList(0, 1);
    list.add(3);
    assertThat(sizer.sizeOf(stale)).isPositive();
  }

  @Test
  void collectionsMayChangeWhileTheyAreSized() throws Exception {
    List<Collection<Integer>> collections =
        List.of(
            new ArrayList<>(),
            new LinkedList<>(),
            new ArrayDeque<>(),
            new HashSet<>(),
            new TreeSet<>());
    List<Map<Integer, Integer>> maps =
        List.of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>());
    FutureTask<Void> writer =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 100_000; i++) {
                Integer added = i;
                Integer removed = i - 50;
                collections.forEach(collection -> collection.add(added));
                collections.forEach(collection -> collection.remove(removed));
                maps.forEach(map -> map.put(added, added));
                maps.forEach(map -> map.remove(removed));
              }
            },
            null);
    new Thread(writer).start();
    do {
      assertThat(sizer.sizeOf(List.of(collections, maps))).isBetween(100L, (long) MEGABYTE);
    } while (!writer.isDone());
    writer.get();
  }
}
