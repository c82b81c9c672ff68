package dev.larder.core.size;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.openjdk.jol.info.GraphStats;

/** Prints "name|estimate|JOL's figure" for many values, in whatever JVM runs it. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete", "UnnecessaryStringBuilder", "UnusedVariable"})
public final class JolComparison {
  private static final Sizer SIZER = new Sizer();

  private JolComparison() {}

  record Line(String product, int quantity, BigDecimal price) {}

  static class Entity {
    long id = 1;
    boolean active;
  }

  static final class Order extends Entity {
    final String customer = "customer 12345";
    final Date placed = new Date(1);
    final List<Line> lines = new ArrayList<>();

    Order(int count) {
      for (int i = 0; i < count; i++) {
        lines.add(new Line("product " + i, i, BigDecimal.valueOf(i + 100, 2)));
      }
    }
  }

  static final class Document extends LinkedHashMap<Object, Object> {
    final byte[] attachment = new byte[100];
  }

  static final class Page extends ArrayList<Object> {}

  static final class Tags extends HashSet<Object> {}

  public static void main(String[] arguments) throws IOException {
    scalars();
    holders();
    for (int size : new int[] {3, 12, 100, 800}) {
      collections(size);
    }
    if (Boolean.getBoolean("sampled")) {
      sampled();
    }
  }

  private static void sampled() {
    compare("sampled list", texts(200_000).collect(Collectors.toList()));
    compare("sampled nest", IntStream.range(0, 250).mapToObj(i -> new Order(200)).toList());
    Map<Object, Object> uneven = new HashMap<>();
    Random random = new Random(1);
    texts(50_000)
        .forEach(key -> uneven.put(List.of(key), new byte[random.nextInt(10) == 0 ? 2000 : 10]));
    compare("sampled map of uneven values", uneven);
    byte[] shared = new byte[1 << 20];
    compare(
        "sampled with a shared part",
        Stream.generate(() -> new Object[] {shared}).limit(200_000).toArray());
  }

  private static void scalars() {
    for (int length : new int[] {0, 5, 96, 97, 10_000}) {
      compare("Latin-1 " + length, "\u00e9".repeat(length));
      compare("wide at the end " + length, "a".repeat(length) + "\u20ac");
    }
    compareAll(
        1000,
        1000L,
        1.5,
        'c',
        new byte[0],
        new byte[1001],
        new long[100],
        new char[33],
        new int[20][20],
        new Object[100],
        new BigDecimal("12.34"),
        new BigDecimal("1".repeat(100)),
        new BigDecimal(BigInteger.valueOf(1234), 2),
        BigInteger.TEN.pow(500),
        new UUID(1, 2),
        new Date(1),
        new Timestamp(1),
        Instant.ofEpochSecond(1),
        LocalDate.of(2020, 1, 1),
        LocalDateTime.of(2020, 1, 1, 1, 1),
        Duration.ofDays(1),
        Period.ofDays(1),
        OffsetDateTime.parse("2020-01-01T01:01+02:00"),
        // Many, because JOL also counts the zone's rules, which the whole JVM shares.
        IntStream.range(0, 100)
            .mapToObj(ZonedDateTime.parse("2020-01-01T01:01Z")::plusHours)
            .toList(),
        new Order(0),
        new Order(1),
        new Order(4),
        new Order(500),
        new ArrayList<>(),
        new HashMap<>(),
        URI.create("https://example.org/a/rather/long/path/to/a/page?with=query"));
  }

  private static void holders() throws IOException {
    ByteArrayOutputStream stream = new ByteArrayOutputStream(10_000);
    stream.write(1);
    StringWriter writer = new StringWriter();
    writer.write("x".repeat(10_000));
    BitSet bits = new BitSet();
    bits.set(100_000);
    compareAll(
        stream,
        writer,
        bits,
        new StringBuilder(10_000),
        new StringBuffer("\u20ac".repeat(10_000)),
        ByteBuffer.allocate(10_000).slice(0, 1),
        ByteBuffer.allocate(10_000).asReadOnlyBuffer(),
        CharBuffer.allocate(10_000),
        new ByteArrayInputStream(new byte[10_000]),
        Optional.of(new byte[1000]),
        new AtomicReference<>(new byte[1000]),
        new AtomicLongArray(1000),
        new AtomicReferenceArray<>(new Object[] {new byte[1000]}),
        CompletableFuture.completedFuture(new byte[1000]),
        Map.entry("key", new byte[1000]),
        new AbstractMap.SimpleEntry<>("key", new byte[1000]),
        Collections.nCopies(9, new byte[1000]),
        Collections.singletonList("one"),
        Collections.singletonMap("key", "value"),
        Map.of("a", List.of(Set.of(1000L, 2000L), new Order(3))));
  }

  private static void collections(int size) {
    List<Supplier<Collection<Object>>> collections =
        List.of(
            ArrayList::new,
            LinkedList::new,
            Vector::new,
            Stack::new,
            ArrayDeque::new,
            PriorityQueue::new,
            HashSet::new,
            LinkedHashSet::new,
            TreeSet::new,
            CopyOnWriteArrayList::new,
            CopyOnWriteArraySet::new,
            ConcurrentLinkedQueue::new,
            ConcurrentLinkedDeque::new,
            LinkedBlockingQueue::new,
            LinkedBlockingDeque::new,
            PriorityBlockingQueue::new,
            () -> new ArrayBlockingQueue<>(2000),
            ConcurrentHashMap::newKeySet,
            Page::new,
            Tags::new,
            () -> Collections.synchronizedList(new ArrayList<>()),
            () -> Collections.newSetFromMap(new HashMap<>()));
    for (Supplier<Collection<Object>> factory : collections) {
      compareAll(texts(size).collect(Collectors.toCollection(factory)));
    }
    List<Supplier<Map<Object, Object>>> maps =
        List.of(
            HashMap::new,
            LinkedHashMap::new,
            TreeMap::new,
            Hashtable::new,
            Properties::new,
            IdentityHashMap::new,
            ConcurrentHashMap::new,
            Document::new);
    for (Supplier<Map<Object, Object>> factory : maps) {
      compareAll(fill(factory.get(), size));
    }
    List<Object> list = texts(size).collect(Collectors.toList());
    compareAll(
        List.copyOf(list),
        Set.copyOf(list),
        Arrays.asList(list.toArray()),
        new ArrayList<>(list),
        Collections.unmodifiableList(list),
        Collections.unmodifiableList(List.copyOf(list)),
        Map.copyOf(fill(new HashMap<>(), size)),
        Collections.unmodifiableMap(fill(new TreeMap<>(), size)),
        LongStream.range(1000, 1000 + size).boxed().collect(Collectors.toList()),
        Collections.nCopies(size, "same").toArray());
    if (size >= 100) {
      // The height of a skip list's index is random, which matters in a small one.
      compareAll(fill(new ConcurrentSkipListMap<>(), size), new ConcurrentSkipListSet<>(list));
    }
  }

  private static Stream<Object> texts(int count) {
    return IntStream.range(0, count).mapToObj(i -> "element " + i);
  }

  private static Map<Object, Object> fill(Map<Object, Object> map, int count) {
    texts(count).forEach(key -> map.put(key, 1000L + map.size()));
    return map;
  }

  private static void compareAll(Object... values) {
    for (Object value : values) {
      compare(value.getClass().getName(), value);
    }
  }

  private static void compare(String name, Object value) {
    long exact = GraphStats.parseInstance(value).totalSize();
    System.out.println(name + "|" + SIZER.sizeOf(value) + "|" + exact);
  }
}
