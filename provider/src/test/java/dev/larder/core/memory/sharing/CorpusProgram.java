package dev.larder.core.memory.sharing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Field;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import dev.larder.jcache.LarderCache;
import dev.larder.testing.Managers;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import kotlin.Lazy;
import kotlin.LazyKt;
import kotlin.Pair;
import kotlin.collections.CollectionsKt;
import kotlin.collections.MapsKt;
import org.openjdk.jol.info.GraphStats;
import org.openjdk.jol.vm.VM;

/** Prints "kind|charge|what one more adds to JOL's count" for values that people cache. */
@SuppressWarnings("UnusedVariable") // Fields are there to be weighed.
final class CorpusProgram {
  private static final int FIRST_FEW = 20;
  private static final int ENTRIES = 300;
  private static final ObjectMapper JSON = new ObjectMapper();

  static final class PriceService {
    final Map<String, BigDecimal> prices = new HashMap<>();

    PriceService() {
      IntStream.range(0, 5000).forEach(i -> prices.put("sku " + i, BigDecimal.valueOf(i, 2)));
    }

    final class Quote {
      final String sku;

      Quote(String sku) {
        this.sku = sku;
      }

      BigDecimal price() {
        return prices.get(sku);
      }
    }
  }

  /** As Lombok writes a class with {@code @Value}, {@code @Singular} and a lazy getter. */
  static final class Customer {
    private final String name;
    private final List<String> tags;
    private final LocalDate since;
    private final AtomicReference<Object> greeting = new AtomicReference<>();

    Customer(int i) {
      name = "customer " + i;
      tags = Collections.unmodifiableList(new ArrayList<>(List.of("retail", "tag " + i)));
      since = LocalDate.ofEpochDay(i);
    }
  }

  /** As Kotlin compiles a data class with a property that is {@code by lazy}. */
  record Article(
      String title, List<String> tags, Map<String, Integer> counts, Lazy<Object> price) {}

  static final class Order {
    final List<Line> lines = new ArrayList<>();
    final Category category;

    Order(int id, Category category) {
      this.category = category;
      IntStream.range(0, 3).forEach(line -> lines.add(new Line(this, "product " + id + line)));
    }
  }

  record Kind(String name, IntFunction<Object> values) {}

  record Line(Order order, String product) {}

  @SuppressWarnings("ArrayRecordComponent") // Only weighed, never compared.
  record Category(String description, long[] statistics) {}

  static Stream<Kind> corpus() {
    PriceService service = new PriceService();
    List<Category> categories =
        IntStream.range(0, 3).mapToObj(i -> new Category("c".repeat(300), new long[500])).toList();
    Descriptor descriptor = Field.getDescriptor();
    return Stream.of(
        new Kind("lambda", i -> (Supplier<Object>) () -> service.prices.get("sku " + i)),
        new Kind("inner class", i -> service.new Quote("sku " + i)),
        new Kind("Lombok", Customer::new),
        new Kind("entities with cycles", i -> new Order(i, categories.get(i % 3))),
        new Kind(
            "Kotlin",
            i ->
                new Article(
                    "title " + i,
                    CollectionsKt.listOf("news", "tag " + i),
                    MapsKt.mapOf(new Pair<>("views", i)),
                    LazyKt.lazy(() -> service.prices.get("sku " + i)))),
        new Kind(
            "Guava list", i -> ImmutableList.of("a" + i, "b" + i, ImmutableSet.of("c" + i, 1, 2))),
        new Kind(
            "Guava map", i -> ImmutableMap.of("name", "n" + i, "kind", categories.get(0), "n", i)),
        new Kind("Guava bimap", i -> HashBiMap.create(Map.of("a" + i, "b" + i, "c" + i, "d" + i))),
        new Kind("Guava multimap", CorpusProgram::multimap),
        new Kind("Guava table", CorpusProgram::table),
        new Kind("Jackson", CorpusProgram::json),
        new Kind("protobuf", i -> Field.newBuilder().setName("field " + i).setNumber(i).build()),
        new Kind(
            "protobuf struct",
            i ->
                Struct.newBuilder()
                    .putFields("name", Value.newBuilder().setStringValue("n" + i).build())
                    .build()),
        new Kind(
            "dynamic protobuf",
            i ->
                DynamicMessage.newBuilder(descriptor)
                    .setField(descriptor.findFieldByName("name"), "field " + i)
                    .build()),
        new Kind(
            "one row many times", i -> new ArrayList<>(Collections.nCopies(20, "r".repeat(90)))));
  }

  private static Object multimap(int i) {
    var multimap = LinkedHashMultimap.create();
    IntStream.range(0, 10).forEach(n -> multimap.put(n % 3, "value " + i + n));
    return multimap;
  }

  private static Object table(int i) {
    var table = HashBasedTable.create();
    IntStream.range(0, 6).forEach(n -> table.put(n / 3, n % 3, "cell " + i + n));
    return table;
  }

  private static Object json(int i) {
    StringBuilder text = new StringBuilder("{\"id\":\"" + i + "\"");
    IntStream.range(0, 20)
        .forEach(n -> text.append(",\"a rather long name of a flag " + n + "\":true"));
    try {
      return JSON.readTree(text + "}");
    } catch (JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }

  public static void main(String[] arguments) {
    corpus().forEach(CorpusProgram::compare);
  }

  private static void compare(Kind kind) {
    Object[] values = IntStream.range(0, ENTRIES).mapToObj(kind.values()).toArray();
    try (CacheManager manager = Managers.open("larder.budget=32MB")) {
      long bare = chargeOfLaterEntries(manager, "bare", i -> true);
      long charged = chargeOfLaterEntries(manager, "real", i -> values[i]) - bare;
      Object[] first = Arrays.copyOf(values, FIRST_FEW);
      long retained =
          GraphStats.parseInstance(values).totalSize()
              - GraphStats.parseInstance(first).totalSize();
      long later = ENTRIES - FIRST_FEW;
      long each = charged / later + VM.current().sizeOf(true);
      System.out.println(kind.name() + "|" + each + "|" + retained / later);
    }
  }

  @SuppressWarnings("unchecked")
  private static long chargeOfLaterEntries(
      CacheManager manager, String name, IntFunction<Object> values) {
    var byReference = new MutableConfiguration<Integer, Object>().setStoreByValue(false);
    LarderCache<Integer, Object> cache =
        manager.createCache(name, byReference).unwrap(LarderCache.class);
    IntStream.range(0, ENTRIES).forEach(i -> cache.put(i, values.apply(i)));
    IntStream.range(0, FIRST_FEW).forEach(cache::remove);
    return cache.bytes();
  }
}
