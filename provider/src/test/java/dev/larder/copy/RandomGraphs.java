package dev.larder.copy;

import dev.larder.copy.Samples.Bean;
import dev.larder.copy.Samples.Chatty;
import dev.larder.copy.Samples.Colour;
import dev.larder.copy.Samples.CompoundKey;
import dev.larder.copy.Samples.Counting;
import dev.larder.copy.Samples.Custom;
import dev.larder.copy.Samples.DateWithNote;
import dev.larder.copy.Samples.Defensive;
import dev.larder.copy.Samples.External;
import dev.larder.copy.Samples.Forgetful;
import dev.larder.copy.Samples.Frozen;
import dev.larder.copy.Samples.FrozenWithTransient;
import dev.larder.copy.Samples.Heir;
import dev.larder.copy.Samples.Hopeful;
import dev.larder.copy.Samples.MutableDecimal;
import dev.larder.copy.Samples.NamedList;
import dev.larder.copy.Samples.Order;
import dev.larder.copy.Samples.Pair;
import dev.larder.copy.Samples.Proxied;
import dev.larder.copy.Samples.ReadsFields;
import dev.larder.copy.Samples.Replacing;
import dev.larder.copy.Samples.Resolving;
import dev.larder.copy.Samples.Selective;
import dev.larder.copy.Samples.Singleton;
import dev.larder.copy.Samples.SubBean;
import dev.larder.copy.Samples.Validated;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Makes object graphs with shared references and cycles from a seed. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete"})
final class RandomGraphs {
  private final Random random;
  private final boolean withCustomSerialization;
  private final List<Object> made = new ArrayList<>();

  RandomGraphs(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    withCustomSerialization = random.nextInt(3) == 0;
  }

  Object next() {
    Object root = container(4);
    // Cycles start at a bean: serialization itself loses one that starts at a record or List.of.
    if (random.nextInt(4) == 0) {
      Bean head = new Bean(root, null);
      made.stream()
          .filter(Bean.class::isInstance)
          .limit(2)
          .forEach(bean -> ((Bean) bean).second = head);
      return head;
    }
    return root;
  }

  private Object value(int depth) {
    if (!made.isEmpty() && random.nextInt(7) == 0) {
      return made.get(random.nextInt(made.size()));
    }
    Object value;
    if (withCustomSerialization && random.nextInt(8) == 0) {
      value = custom(depth);
    } else {
      value = depth <= 0 || random.nextInt(3) == 0 ? leaf() : container(depth);
    }
    made.add(value);
    return value;
  }

  private Object leaf() {
    int n = random.nextInt(1000);
    List<Object> leaves =
        random.nextBoolean()
            ? List.of(
                "text " + n,
                n,
                (long) n,
                n / 3.0,
                'c',
                true,
                BigInteger.TEN.pow(n % 30),
                BigDecimal.valueOf(n, 2),
                new UUID(n, n),
                Instant.ofEpochSecond(n),
                LocalDate.ofEpochDay(n),
                Duration.ofMillis(n),
                Locale.CANADA_FRENCH,
                Instant.ofEpochSecond(n).atZone(ZoneId.of("Europe/Paris")),
                Colour.RED,
                Colour.GREEN,
                String.class,
                Collections.emptyList(),
                Singleton.INSTANCE)
            : List.of(
                new Date(n),
                new java.sql.Date(n),
                new Time(n),
                Timestamp.from(Instant.ofEpochSecond(n - 500, n * 1001L)),
                new byte[] {(byte) n},
                new int[] {n},
                new long[] {n},
                new double[] {n},
                new float[] {n},
                new char[] {'c'},
                new short[] {1},
                new boolean[] {true},
                new String[] {"a", null},
                new AtomicInteger(n),
                new AtomicLong(n),
                new AtomicBoolean(true),
                EnumSet.of(Colour.GREEN),
                new Order(n),
                new Heir("heir"),
                new FrozenWithTransient());
    return leaves.get(random.nextInt(leaves.size()));
  }

  private Object custom(int depth) {
    return switch (random.nextInt(26)) {
      case 0 -> new CompoundKey(key(), key());
      case 1 -> new Resolving(0);
      case 2 -> new Replacing();
      case 3 -> new Custom(value(depth - 1));
      case 4 -> new External(value(depth - 1));
      case 5 -> new ReadsFields();
      case 6 -> new Validated();
      case 7 -> new Selective();
      case 8 -> new MutableDecimal(3);
      case 9 -> new DateWithNote(value(depth - 1));
      case 10 -> fill(new NamedList(), depth);
      case 11 -> new Counting(0, new Date(1));
      case 12 -> Collections.unmodifiableList(fill(new ArrayList<>(), depth));
      case 13 -> new TreeSet<>(List.of(new Forgetful(1), new Forgetful(2)));
      case 14 -> new TreeMap<>(Map.of(new Forgetful(1), "a", new Forgetful(2), "b"));
      case 15, 16 -> new Chatty(value(depth - 1));
      case 17 -> new Hopeful();
      case 18, 19 -> new Proxied(value(depth - 1));
      case 20 -> new Bean[] {new Bean(value(depth - 1), null), null};
      case 21 -> Collections.checkedList(fill(new ArrayList<>(), depth), Object.class);
      case 22 -> Collections.unmodifiableSet(remember(EnumSet.of(Colour.RED)));
      case 23, 24 -> new SimpleEntry<>(key(), value(depth - 1));
      default -> new HashSet<>(List.of(new Forgetful(1), new Forgetful(2)));
    };
  }

  private Object container(int depth) {
    int below = depth - 1;
    return switch (random.nextInt(36)) {
      case 0, 1, 2 -> new Bean(value(below), value(below));
      case 3 -> new SubBean(value(below), null);
      case 4 -> new Frozen(value(below));
      case 5 -> new Pair(value(below), value(below));
      case 6 -> new Defensive(values(depth));
      case 7 -> values(depth);
      case 8 -> fill(new ArrayList<>(Collections.singleton(null)), depth);
      case 9 -> fill(new LinkedList<>(), depth);
      case 10 -> fill(new ArrayDeque<>(), depth);
      case 11 -> fill(new Vector<>(), depth);
      case 12 -> fill(new CopyOnWriteArrayList<>(), depth);
      case 13 -> List.of(values(depth));
      case 14 ->
          Arrays.stream(new Object[] {value(below), random.nextBoolean() ? null : 1}).toList();
      case 15 -> arrayView(depth);
      case 16 -> Collections.singletonList(value(below));
      case 17 -> keys(new HashSet<>());
      case 18 -> keys(new LinkedHashSet<>());
      case 19 -> Set.copyOf(keys(new HashSet<>()));
      case 20 -> Collections.singleton(key());
      case 21 -> entries(new HashMap<>(), depth);
      case 22 -> entries(new LinkedHashMap<>(), depth);
      case 23 -> entries(new LinkedHashMap<>(4, 0.75f, true), depth);
      case 24 -> entries(new ConcurrentHashMap<>(), depth);
      case 25 -> Map.copyOf(entries(new HashMap<>(), depth));
      case 26 -> Collections.singletonMap(key(), value(below));
      case 27 -> new EnumMap<>(Map.of(Colour.GREEN, value(below)));
      case 28 -> new TreeSet<>(List.of(new Date(2), new Date(1)));
      case 29 -> new TreeMap<>(Map.of(new Date(2), value(below), new Date(1), value(below)));
      case 30 -> Collections.unmodifiableList(remember(fill(new ArrayList<>(), depth)));
      case 31 -> Collections.unmodifiableList(List.of(values(depth)));
      case 32 -> Collections.synchronizedList(remember(fill(new LinkedList<>(), depth)));
      case 33 -> Collections.unmodifiableSet(remember(keys(new LinkedHashSet<>())));
      case 34 -> Collections.synchronizedMap(remember(entries(new HashMap<>(), depth)));
      default -> {
        Map<String, Object> map =
            new TreeMap<>(
                random.nextBoolean() ? String.CASE_INSENSITIVE_ORDER : Comparator.reverseOrder());
        map.put("a", value(below));
        map.put("B", value(below));
        yield map;
      }
    };
  }

  private <T> T remember(T part) {
    made.add(part);
    return part;
  }

  private Object arrayView(int depth) {
    Object[] array = values(depth);
    made.add(array);
    return random.nextInt(4) == 0 ? new Bean(array, Arrays.asList(array)) : Arrays.asList(array);
  }

  private Object key() {
    int n = random.nextInt(50);
    Object key =
        switch (random.nextInt(withCustomSerialization ? 6 : 5)) {
          case 0, 1 -> "key " + n;
          case 2 -> new Date(n);
          case 3 -> new Pair(n, new Date(n));
          case 4 -> new ArrayList<>(List.of(n));
          default -> new CompoundKey(n, new Date(n));
        };
    made.add(key);
    return key;
  }

  private Object[] values(int depth) {
    return fill(new ArrayList<>(), depth).toArray();
  }

  private <C extends Collection<Object>> C fill(C collection, int depth) {
    for (int i = random.nextInt(random.nextInt(20) == 0 ? 40 : 4); i > 0; i--) {
      collection.add(value(depth - 1));
    }
    return collection;
  }

  private Set<Object> keys(Set<Object> set) {
    for (int i = random.nextInt(5); i > 0; i--) {
      set.add(key());
    }
    return set;
  }

  private Map<Object, Object> entries(Map<Object, Object> map, int depth) {
    for (int i = random.nextInt(5); i > 0; i--) {
      map.put(key(), value(depth - 1));
    }
    return map;
  }
}
