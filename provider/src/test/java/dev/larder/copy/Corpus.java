package dev.larder.copy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.Range;
import com.google.protobuf.ByteString;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import dev.larder.copy.Samples.Bean;
import dev.larder.copy.Samples.Colour;
import dev.larder.copy.Samples.CompoundKey;
import dev.larder.copy.Samples.Custom;
import dev.larder.copy.Samples.External;
import dev.larder.copy.Samples.Order;
import dev.larder.copy.Samples.Pair;
import dev.larder.copy.Samples.Singleton;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.ZoneId;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import kotlin.LazyKt;
import kotlin.collections.CollectionsKt;
import kotlin.collections.MapsKt;
import kotlin.collections.SetsKt;

/** Values of the kinds that applications cache, by name. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete", "UnnecessaryStringBuilder"})
final class Corpus {
  private final Map<String, Object> values = new LinkedHashMap<>();

  private Corpus() {}

  static Map<String, Object> values() {
    Corpus corpus = new Corpus();
    corpus.addApplicationClasses();
    corpus.addJdkValues();
    corpus.addJdkCollections();
    corpus.addJdkWrappers();
    corpus.addGuava();
    corpus.addProtobufAndJackson();
    corpus.addKotlin();
    return corpus.values;
  }

  private void addApplicationClasses() {
    values.put("order", new Order(1));
    values.put("order with an unmodifiable list", new Order(1, Collections::unmodifiableList));
    values.put("order with an ImmutableList", new Order(1, ImmutableList::copyOf));
    values.put("record of orders", new Pair(new Order(1), orders()));
    Bean parent = new Bean(null, null);
    parent.first = Collections.unmodifiableList(new ArrayList<>(List.of(new Bean(parent, "a"))));
    parent.second = ImmutableList.of(new Date(1));
    values.put("parent and child that refer to each other", parent);
    values.put("singleton", Singleton.INSTANCE);
    values.put("class with readObject", new CompoundKey(1, "a"));
    values.put("class with writeObject", new Custom(orders()));
    values.put("Externalizable", new External(new Order(1)));
    values.put("array of orders", orders().toArray(new Order[0]));
  }

  private void addJdkValues() {
    values.put("String", "text");
    values.put("BigDecimal", new BigDecimal("12.50"));
    values.put("UUID", new UUID(1, 2));
    values.put("ZonedDateTime", Instant.EPOCH.atZone(ZoneId.of("Europe/Paris")));
    values.put("Timestamp", new Timestamp(1));
    GregorianCalendar calendar = new GregorianCalendar(TimeZone.getTimeZone("Asia/Tokyo"));
    calendar.setTimeInMillis(1_000_000);
    values.put("Calendar", calendar);
    values.put("byte[]", new byte[200]);
    values.put("StringBuilder", new StringBuilder("text"));
    values.put("BitSet", BitSet.valueOf(new long[] {5, 9}));
    values.put("InetAddress", InetAddress.getLoopbackAddress());
    values.put("SimpleEntry", new SimpleEntry<>("a", new Order(1)));
    Exception failure = new IllegalStateException("not found");
    failure.setStackTrace(Arrays.copyOf(failure.getStackTrace(), 3));
    values.put("order and an exception", new Pair(new Order(1), failure));
  }

  private void addJdkCollections() {
    values.put("ArrayList", orders());
    values.put("LinkedList", new LinkedList<>(orders()));
    values.put("ArrayDeque", new ArrayDeque<>(orders()));
    values.put("Arrays.asList", Arrays.asList(orders().toArray()));
    values.put("List.of", List.copyOf(orders()));
    values.put("Stream.toList", Stream.of("a", null).toList());
    values.put("Map.of", Map.of("a", new Order(1)));
    values.put("HashMap", new HashMap<>(ordersByName()));
    values.put("LinkedHashMap", ordersByName());
    values.put("TreeMap", new TreeMap<>(ordersByName()));
    values.put("ConcurrentHashMap", new ConcurrentHashMap<>(ordersByName()));
    values.put("ConcurrentSkipListMap", new ConcurrentSkipListMap<>(ordersByName()));
    values.put("Hashtable", new Hashtable<>(Map.of("a", new Order(1))));
    values.put("EnumMap", new EnumMap<>(Map.of(Colour.RED, new Order(1))));
    values.put("HashSet", new HashSet<>(names()));
    values.put("EnumSet", EnumSet.allOf(Colour.class));
    values.put("CopyOnWriteArraySet", new CopyOnWriteArraySet<>(names()));
    values.put("PriorityQueue", new PriorityQueue<>(names()));
    Properties properties = new Properties();
    properties.setProperty("a", "b");
    values.put("Properties", properties);
  }

  private void addJdkWrappers() {
    values.put("unmodifiableList", Collections.unmodifiableList(orders()));
    values.put("unmodifiableList of List.of", Collections.unmodifiableList(List.copyOf(orders())));
    values.put("unmodifiableCollection", Collections.unmodifiableCollection(orders()));
    values.put("unmodifiableSet", Collections.unmodifiableSet(new LinkedHashSet<>(names())));
    values.put("unmodifiableSet of EnumSet", Collections.unmodifiableSet(EnumSet.of(Colour.RED)));
    values.put("unmodifiableSortedSet", Collections.unmodifiableSortedSet(new TreeSet<>(names())));
    values.put("unmodifiableMap", Collections.unmodifiableMap(ordersByName()));
    values.put("synchronizedList", Collections.synchronizedList(orders()));
    values.put("synchronizedMap", Collections.synchronizedMap(ordersByName()));
    values.put("checkedList", Collections.checkedList(orders(), Order.class));
    values.put("singletonList", Collections.singletonList(new Order(1)));
  }

  private void addGuava() {
    values.put("ImmutableList of strings", ImmutableList.copyOf(names()));
    values.put("ImmutableList of orders", ImmutableList.copyOf(orders()));
    values.put("ImmutableList.subList", ImmutableList.copyOf(names()).subList(1, 3));
    values.put("ImmutableSet", ImmutableSet.copyOf(names()));
    values.put("ImmutableSortedSet", ImmutableSortedSet.of(new Date(2), new Date(1)));
    values.put("ImmutableMap", ImmutableMap.copyOf(ordersByName()));
    values.put("ImmutableSortedMap", ImmutableSortedMap.copyOf(ordersByName()));
    values.put("ImmutableBiMap", ImmutableBiMap.of("a", 1, "b", 2));
    values.put("ImmutableMultiset", ImmutableMultiset.of("a", "a", "b"));
    values.put("ImmutableListMultimap", ImmutableListMultimap.of("a", new Order(1), "a", 2));
    values.put("ImmutableTable", ImmutableTable.of("row", "column", new Order(1)));
    values.put("ArrayListMultimap", ArrayListMultimap.create(ImmutableListMultimap.of("a", 1)));
    values.put("HashMultiset", HashMultiset.create(names()));
    values.put("HashBiMap", HashBiMap.create(Map.of("a", 1)));
    values.put("HashBasedTable", HashBasedTable.create(ImmutableTable.of(1, 2, new Order(1))));
    values.put("Range", Range.closed(1, 5));
  }

  private void addProtobufAndJackson() {
    Struct message =
        Struct.newBuilder().putFields("name", Value.newBuilder().setNumberValue(1).build()).build();
    values.put("protobuf message", message);
    values.put("protobuf ByteString", ByteString.copyFromUtf8("text"));
    values.put("list of protobuf messages", new ArrayList<>(List.of(message)));
    values.put("Jackson object", tree());
    values.put("Jackson array", JsonNodeFactory.instance.arrayNode().add(1).add(tree()));
    values.put("record with a Jackson tree", new Pair(new Order(1), tree()));
  }

  private void addKotlin() {
    values.put("Kotlin emptyList", CollectionsKt.emptyList());
    values.put("Kotlin listOf", CollectionsKt.listOf(new Order(1), new Order(2)));
    values.put("Kotlin mapOf", MapsKt.toMap(List.of(new kotlin.Pair<>("a", new Order(1)))));
    List<Order> list = CollectionsKt.createListBuilder();
    list.addAll(orders());
    values.put("Kotlin buildList", CollectionsKt.build(list));
    var set = SetsKt.<String>createSetBuilder();
    set.addAll(names());
    values.put("Kotlin buildSet", SetsKt.build(set));
    Map<String, Order> map = MapsKt.createMapBuilder();
    map.putAll(ordersByName());
    values.put("Kotlin buildMap", MapsKt.build(map));
    values.put("Kotlin Pair and lazy", new kotlin.Pair<>("a", LazyKt.lazy(() -> new Order(1))));
  }

  static ObjectNode tree() {
    ObjectNode tree = JsonNodeFactory.instance.objectNode().put("id", 7L).put("name", "Emma");
    tree.put("price", new BigDecimal("12.50")).putArray("tags").add("a").add(true);
    return tree;
  }

  private static List<String> names() {
    return List.of("a", "b", "c", "d");
  }

  private static List<Order> orders() {
    return new ArrayList<>(List.of(new Order(1), new Order(2), new Order(3)));
  }

  private static Map<String, Order> ordersByName() {
    Map<String, Order> orders = new LinkedHashMap<>();
    orders.put("b", new Order(2));
    orders.put("a", new Order(1));
    return orders;
  }
}
