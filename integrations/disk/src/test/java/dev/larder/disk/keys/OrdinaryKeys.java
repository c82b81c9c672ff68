package dev.larder.disk.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.DayOfWeek.FRIDAY;
import static java.time.DayOfWeek.MONDAY;

import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.Range;
import com.google.common.collect.TreeMultiset;
import com.google.protobuf.ByteString;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import dev.larder.disk.keys.Shop.Arguments;
import dev.larder.disk.keys.Shop.Barcode;
import dev.larder.disk.keys.Shop.Built;
import dev.larder.disk.keys.Shop.Channel;
import dev.larder.disk.keys.Shop.Customer;
import dev.larder.disk.keys.Shop.Days;
import dev.larder.disk.keys.Shop.Depot;
import dev.larder.disk.keys.Shop.Email;
import dev.larder.disk.keys.Shop.Generated;
import dev.larder.disk.keys.Shop.GiftOrder;
import dev.larder.disk.keys.Shop.HomeGrown;
import dev.larder.disk.keys.Shop.Invoice;
import dev.larder.disk.keys.Shop.Legacy;
import dev.larder.disk.keys.Shop.Letter;
import dev.larder.disk.keys.Shop.Links;
import dev.larder.disk.keys.Shop.LombokChild;
import dev.larder.disk.keys.Shop.LombokData;
import dev.larder.disk.keys.Shop.LombokValue;
import dev.larder.disk.keys.Shop.Money;
import dev.larder.disk.keys.Shop.Named;
import dev.larder.disk.keys.Shop.Note;
import dev.larder.disk.keys.Shop.OnlyRushOrders;
import dev.larder.disk.keys.Shop.Order;
import dev.larder.disk.keys.Shop.OrderId;
import dev.larder.disk.keys.Shop.Product;
import dev.larder.disk.keys.Shop.Reflected;
import dev.larder.disk.keys.Shop.Route;
import dev.larder.disk.keys.Shop.RushOrder;
import dev.larder.disk.keys.Shop.Search;
import dev.larder.disk.keys.Shop.Shift;
import dev.larder.disk.keys.Shop.Slot;
import dev.larder.disk.keys.Shop.Store;
import dev.larder.disk.keys.Shop.Supplier;
import dev.larder.disk.keys.Shop.Tags;
import dev.larder.disk.keys.Shop.TypedCode;
import java.io.File;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Currency;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.commons.lang3.tuple.MutablePair;
import org.apache.commons.lang3.tuple.MutableTriple;
import org.apache.commons.lang3.tuple.Pair;
import org.apache.commons.lang3.tuple.Triple;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.util.MimeType;

/** Keys that applications use. The keys of one name are equal, and those of two names are not. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete", "AddressSelection", "UnnecessaryStringBuilder"})
final class OrdinaryKeys {
  /** Those whose {@code equals} ignores something, or goes by identity. */
  static final Set<String> UNSUPPORTED = Set.of("any case", "Pattern", "array", "StringBuilder");

  private final Map<String, List<Object>> keys = new LinkedHashMap<>();

  private OrdinaryKeys() {}

  static Map<String, List<Object>> all() {
    OrdinaryKeys corpus = new OrdinaryKeys();
    corpus.addValuesOfTheJdk();
    corpus.addLibraries();
    corpus.addApplicationClasses();
    corpus.addKeptHashCodes();
    corpus.add("any case", new Email("ann@example.org"), new Email("Ann@example.org"));
    corpus.add("Pattern", Pattern.compile("a+"));
    corpus.add("array", (Object) new String[] {"a"});
    corpus.add("StringBuilder", new StringBuilder("a"));
    return corpus.keys;
  }

  /** Makes this JVM's identity hash codes differ from those of one that skips another number. */
  static void skipIdentityHashCodes(int count) {
    for (int i = 0; i < count; i++) {
      System.identityHashCode(new Object());
    }
  }

  private void addValuesOfTheJdk() {
    add("String", "a");
    add("Long", 7L);
    add("BigDecimal", new BigDecimal("1.50"), new BigDecimal("1.50") {});
    add("UUID", new UUID(1, 2));
    add("enum", MONDAY);
    add("Class", String.class);
    add("Currency", Currency.getInstance("EUR"));
    add("LocalDate", LocalDate.EPOCH);
    add("ZonedDateTime", Instant.EPOCH.atZone(ZoneId.of("Europe/Paris")));
    add("Date", new Date(5), new java.sql.Date(5), new Date(5) {});
    add("Timestamp", new java.sql.Timestamp(6));
    add("Calendar", calendar(Locale.FRANCE), calendar(Locale.GERMANY));
    add("Calendar of other weeks", calendar(Locale.US));
    add("Japanese Calendar", calendar(Locale.forLanguageTag("ja-JP-u-ca-japanese")));
    add("TimeZone", TimeZone.getTimeZone("Asia/Tokyo"));
    add("Locale", Locale.CANADA_FRENCH);
    add("Locale with a script", Locale.forLanguageTag("zh-Hant-TW-u-nu-hanidec"));
    add("Locale from one word", new Locale("en_US"));
    add("Locale with a variant", new Locale("no", "NO", "NY"));
    add("Locale with a long name", new Locale("english", "United States", "my variant"));
    add("Thai Locale", new Locale("th", "TH", "TH"));
    add("File", new File("a/b.txt"), new File("a//b.txt") {});
    add("Path", Path.of("a/b.txt"), Path.of("a", "b.txt"));
    add("URI", URI.create("http://example.org/a"), URI.create("HTTP://Example.org/a"));
    add("InetAddress", InetAddress.getLoopbackAddress());
    add(
        "socket address",
        InetSocketAddress.createUnresolved("a.example", 80),
        InetSocketAddress.createUnresolved("A.example", 80));
    add("Charset", UTF_8);
    add("BitSet", BitSet.valueOf(new long[] {5}), BitSet.valueOf(new long[] {5, 0}));
    add("ByteBuffer", ByteBuffer.wrap(new byte[] {1}), ByteBuffer.wrap(new byte[] {0, 1}, 1, 1));
    add("Optional", Optional.of("a"));
    add("OptionalInt", OptionalInt.of(1));
    add("Method", method());
    add("List", List.of(1, 2), new ArrayList<>(List.of(1, 2)), ImmutableList.of(1, 2));
    add("Set", Set.of("a", "b"), ImmutableSortedSet.<String>reverseOrder().add("a", "b").build());
    add("Map", Map.of(MONDAY, 1), new EnumMap<>(Map.of(MONDAY, 1)));
  }

  private void addLibraries() {
    add("SimpleKey", new SimpleKey("a", 1, MONDAY));
    add("MimeType", MimeType.valueOf("text/html;a=1;b=2"), MimeType.valueOf("Text/HTML;b=2;a=1"));
    add("PageRequest", PageRequest.of(0, 20), Pageable.ofSize(20));
    add("sorted PageRequest", PageRequest.of(0, 20, Sort.by("name").descending()));
    add("Sort", Sort.by("name", "age"), Sort.by("name").and(Sort.by("age")));
    add("Sort ignoring case", Sort.by(Sort.Order.asc("name").ignoreCase().nullsLast()));
    add("unsorted", Sort.unsorted(), Sort.by(List.of()));
    add("Limit", Limit.of(10));
    add("unlimited", Limit.unlimited());
    add("unpaged", Pageable.unpaged());
    add("unpaged and sorted", Pageable.unpaged(Sort.by("name")));
    add("SimpleKey of a page", new SimpleKey("tenant", PageRequest.of(1, 5), Limit.of(3)));
    add("Spring's Pair", org.springframework.data.util.Pair.of("a", 1));
    add("Pair", Pair.of("a", 1), MutablePair.of("a", 1), Map.entry("a", 1));
    add("Triple", Triple.of("a", 1, MONDAY), MutableTriple.of("a", 1, MONDAY));
    add(
        "Multiset",
        ImmutableMultiset.of("a", "a", "b"),
        TreeMultiset.create(List.of("b", "a", "a")));
    add(
        "Multimap",
        ImmutableListMultimap.of("a", 1, "b", 2),
        ImmutableListMultimap.of("b", 2, "a", 1));
    add("Table", ImmutableTable.of("a", "b", 1));
    add("Range", Range.closedOpen(1, 5));
    add("open Range", Range.atLeast(1));
    add("Guava's Optional", com.google.common.base.Optional.of(1));
    add("Guava's absent", com.google.common.base.Optional.absent());
    add("protobuf message", com.google.protobuf.Timestamp.newBuilder().setSeconds(5).build());
    add("protobuf map", struct("a", "b"), struct("b", "a"));
    add("ByteString", ByteString.copyFromUtf8("ab"), ByteString.copyFromUtf8("cab").substring(1));
    add("Kotlin Pair", new kotlin.Pair<>("a", 1));
    add("Kotlin data class", new kotlin.collections.IndexedValue<>(1, "a"));
    add("Kotlin object", kotlin.Unit.INSTANCE);
    add("Kotlin class", new kotlin.KotlinVersion(2, 1));
  }

  private void addApplicationClasses() {
    add("record", new OrderId(7));
    add("record of a list", new Search("a", List.of("b"), MONDAY));
    add("EnumSet fields", new Days(EnumSet.of(MONDAY, FRIDAY), new EnumMap<>(Map.of(MONDAY, 8))));
    add(
        "empty EnumSet fields",
        new Days(EnumSet.noneOf(DayOfWeek.class), new EnumMap<>(DayOfWeek.class)));
    add("Guava fields", tags("a", "b"), tags("b", "a"));
    add("Guava map fields", new Links(ImmutableBiMap.of("a", 1), ImmutableSetMultimap.of("a", 1)));
    add(
        "Vector field",
        new Legacy(new Vector<>(List.of("a")), new ConcurrentHashMap<>(Map.of("a", 1))));
    add("Lombok value", new LombokValue("a", new int[] {1}, 1.5));
    add("Lombok data", new LombokData(7L, "one"), new LombokData(7L, "other"));
    add("Lombok subclass", new LombokChild(7, MONDAY));
    add("generated equals", new Generated("a", 1));
    add("EqualsBuilder", new Built("a", new int[] {1}));
    add("reflectionEquals", new Reflected("a", "one"), new Reflected("a", new Object()));
    add("own reflection", new HomeGrown("a", List.of(1, 2)));
    add("compareTo", new Money(new BigDecimal("1.5")), new Money(new BigDecimal("1.500")));
    add("entity", new Customer(7L, "one"), new Customer(7L, "other"));
    add("Hibernate.getClass", new Product(7L, "one"), new Product(7L, "other"));
    add("HibernateProxy", new Supplier(7L));
    add("subclass", new Order(1), new RushOrder(1), new GiftOrder(1), new Order(1) {});
    add("field of a subclass", new OnlyRushOrders(new RushOrder(1)));
    add("interface", new Barcode("1"), new TypedCode("1"));
    add("abstract class", new Letter(1), new Note(1));
    add("overridden method", new Invoice(1));
    add("constant", Channel.WEB);
    add("other constant", Channel.PHONE);
  }

  private void addKeptHashCodes() {
    add("kept hash", new Arguments("a", 1));
    add("kept hash of an enum", new Arguments("a", MONDAY));
    add("kept hash of an entity", new Arguments("a", new Customer(7L, "")));
    add("kept hash of a Currency", new Arguments(Currency.getInstance("EUR")));
    add("kept hash of its class", new Route("Oslo", "Rome"));
    add("kept hash of a constant", new Arguments(new Store(1)));
    add("kept hash of a helper", new Arguments(new Depot(1)));
    add("kept hash in a record", new Shift(MONDAY));
    add("kept hash of its name", new Named(1));
    add("kept wide hash", new Slot("a"));
    add("kept wide hash of an enum", new Slot(MONDAY));
  }

  private void add(String name, Object... equalKeys) {
    keys.put(name, List.of(equalKeys));
  }

  private static Object method() {
    try {
      return String.class.getMethod("indexOf", int.class);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("String has it", e);
    }
  }

  private static Calendar calendar(Locale locale) {
    Calendar calendar = Calendar.getInstance(TimeZone.getTimeZone("Europe/Paris"), locale);
    calendar.setTimeInMillis(0);
    return calendar;
  }

  private static Tags tags(String one, String other) {
    return new Tags(
        ImmutableList.of("a"),
        ImmutableSet.of(one, other),
        ImmutableSortedSet.of(one, other),
        ImmutableMap.of(one, 1, other, 1));
  }

  private static Struct struct(String first, String second) {
    Value value = Value.newBuilder().setBoolValue(true).build();
    return Struct.newBuilder().putFields(first, value).putFields(second, value).build();
  }
}
