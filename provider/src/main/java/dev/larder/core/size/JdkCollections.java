package dev.larder.core.size;

import static dev.larder.core.size.Layout.instance;
import static dev.larder.core.size.Layout.references;

import dev.larder.core.types.Types;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.WeakHashMap;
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
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Measures the JDK collections that hold their elements themselves, so that reading them runs no
 * application code. Their nodes and tables are worked out from their size.
 */
final class JdkCollections {
  private static final long HASH_NODE = instance(3, 4);
  private static final long LINKED_HASH_NODE = instance(5, 4);
  private static final long TREE_NODE = instance(5, 1);
  private static final long LOCK = instance(1, 0) + instance(3, 4);
  private static final long CONDITION = instance(3, 0);
  private static final int ATTEMPTS = 3;

  /** The bytes of a collection's inner structure, by its number of elements. */
  private static final Map<Class<?>, LongUnaryOperator> STRUCTURES = structures();

  /** The same for views, which show only part of what they keep alive. */
  private static final Map<Class<?>, LongUnaryOperator> VIEWS = views();

  private static final Set<Class<?>> READ_IN_PLACE =
      Set.copyOf(
          List.of(
              ArrayList.class,
              Arrays.asList(1, 2).getClass(),
              List.of(1).getClass(),
              List.of(1, 2, 3).getClass(),
              Collections.singletonList(1).getClass(),
              HashMap.class,
              LinkedHashMap.class,
              TreeMap.class,
              ConcurrentHashMap.class,
              Map.of(1, 1).getClass(),
              Map.of(1, 1, 2, 2).getClass()));

  private JdkCollections() {}

  private static Map<Class<?>, LongUnaryOperator> structures() {
    Map<Class<?>, LongUnaryOperator> all = new HashMap<>();
    all.put(ArrayList.class, n -> references(n == 0 ? 0 : grownCapacity(n)));
    all.put(Vector.class, n -> references(Math.max(10, n * 3 / 2)));
    all.put(ArrayDeque.class, n -> references(Math.max(17, n * 5 / 4)));
    all.put(PriorityQueue.class, n -> references(Math.max(11, n * 5 / 4)));
    all.put(LinkedList.class, n -> n * instance(3, 0));
    all.put(CopyOnWriteArrayList.class, n -> instance(0, 0) + references(n));
    all.put(CopyOnWriteArraySet.class, n -> instance(2, 0) + instance(0, 0) + references(n));
    all.put(ConcurrentLinkedQueue.class, n -> (n + 1) * instance(2, 0));
    all.put(ConcurrentLinkedDeque.class, n -> (n + 1) * instance(3, 0));
    all.put(LinkedBlockingQueue.class, n -> 2 * (LOCK + CONDITION) + (n + 2) * instance(2, 0));
    all.put(LinkedBlockingDeque.class, n -> LOCK + 2 * CONDITION + n * instance(3, 0));
    all.put(PriorityBlockingQueue.class, n -> LOCK + CONDITION + references(11 + n * 5 / 4));

    addMap(all, HashMap.class, HashSet.class, n -> hashTable(n) + n * HASH_NODE);
    addMap(all, LinkedHashMap.class, LinkedHashSet.class, n -> hashTable(n) + n * LINKED_HASH_NODE);
    addMap(all, TreeMap.class, TreeSet.class, n -> n * TREE_NODE);
    addMap(
        all,
        ConcurrentSkipListMap.class,
        ConcurrentSkipListSet.class,
        n -> (n * 3 / 2 + 3) * instance(3, 0));
    all.put(ConcurrentHashMap.class, n -> hashTable(n == 0 ? 0 : n + 1) + n * HASH_NODE);
    all.put(
        Properties.class, n -> instance(ConcurrentHashMap.class) + hashTable(n) + n * HASH_NODE);
    all.put(Hashtable.class, n -> references(Math.max(11, n * 2)) + n * HASH_NODE);
    all.put(WeakHashMap.class, n -> hashTable(n + 1) + (n + 1) * instance(6, 4));
    all.put(IdentityHashMap.class, n -> references(Math.max(64, powerOfTwoFrom(n * 3))));
    all.put(EnumMap.class, n -> references(n + 4));

    all.put(Arrays.asList(1, 2).getClass(), Layout::references);
    all.put(List.of(1).getClass(), n -> 0);
    all.put(List.of(1, 2, 3).getClass(), Layout::references);
    all.put(Set.of(1).getClass(), n -> 0);
    all.put(Set.of(1, 2, 3).getClass(), n -> references(2 * n));
    all.put(Map.of(1, 1).getClass(), n -> 0);
    all.put(Map.of(1, 1, 2, 2).getClass(), n -> references(4 * n));
    all.put(Collections.singletonList(1).getClass(), n -> 0);
    all.put(Collections.singleton(1).getClass(), n -> 0);
    all.put(Collections.singletonMap(1, 1).getClass(), n -> 0);
    all.put(Collections.emptyMap().getClass(), n -> 0);
    return all;
  }

  private static Map<Class<?>, LongUnaryOperator> views() {
    Map<Class<?>, LongUnaryOperator> all = new HashMap<>();
    all.put(new ArrayList<>().subList(0, 0).getClass(), n -> instance(1, 8) + references(n));
    all.put(List.of(1, 2, 3).subList(0, 1).getClass(), n -> instance(1, 1) + references(n));
    List<Map<Object, Object>> viewed = List.of(new HashMap<>(), new LinkedHashMap<>());
    for (Map<Object, Object> map : viewed) {
      LongUnaryOperator whole = whole(STRUCTURES, map.getClass());
      LongUnaryOperator view = n -> whole.applyAsLong(n) + n * Shape.UNREADABLE_FIELD_BYTES;
      all.put(map.keySet().getClass(), view);
      all.put(map.values().getClass(), view);
      all.put(map.entrySet().getClass(), view);
    }
    LongUnaryOperator treeView = n -> n * (TREE_NODE + Shape.UNREADABLE_FIELD_BYTES);
    all.put(new TreeMap<>().keySet().getClass(), treeView);
    all.put(new TreeMap<>().values().getClass(), treeView);
    all.put(new ConcurrentHashMap<>().values().getClass(), treeView);
    return all;
  }

  private static void addMap(
      Map<Class<?>, LongUnaryOperator> all,
      Class<?> map,
      Class<?> set,
      LongUnaryOperator structure) {
    all.put(map, structure);
    all.put(set, whole(all, map));
  }

  private static LongUnaryOperator whole(Map<Class<?>, LongUnaryOperator> all, Class<?> map) {
    long mapBytes = instance(map);
    LongUnaryOperator structure = Objects.requireNonNull(all.get(map));
    return n -> mapBytes + structure.applyAsLong(n);
  }

  /** Between the capacity of a list that was made to fit and that of one that grew by adding. */
  private static long grownCapacity(long size) {
    return size < 10 ? (size + 11) / 2 : size * 6 / 5;
  }

  private static long hashTable(long size) {
    return size == 0 ? 0 : references(Math.max(16, powerOfTwoFrom((size * 4 + 2) / 3)));
  }

  private static long powerOfTwoFrom(long least) {
    return least <= 1 ? 1 : Long.highestOneBit(least - 1) << 1;
  }

  /** No collection reveals its spare capacity, and no view what it is a view of. */
  static Doubt doubtAbout(Class<?> jdkClass) {
    return VIEWS.containsKey(jdkClass) ? Doubt.BLIND : Doubt.SLIGHT;
  }

  /** Returns how to measure the part that {@code type} inherits from a known collection class. */
  static @Nullable Contents contents(Class<?> type, Class<?> jdkClass) {
    LongUnaryOperator structure = STRUCTURES.getOrDefault(jdkClass, VIEWS.get(jdkClass));
    if (structure == null) {
      return null;
    }
    boolean isMap = Map.class.isAssignableFrom(jdkClass);
    if (Types.isJdk(type)) {
      Contents copying =
          isMap
              ? ofMap(
                  structure,
                  map -> ((Map<?, ?>) map).size(),
                  (map, to) -> ((Map<?, ?>) map).forEach(to))
              : ofCollection(
                  structure, c -> ((Collection<?>) c).size(), c -> ((Collection<?>) c).toArray());
      return READ_IN_PLACE.contains(type) ? inPlace(structure, copying) : copying;
    }
    InheritedMethod size = InheritedMethod.find(type, jdkClass, "size");
    if (size == null) {
      return null;
    }
    ToIntFunction<Object> sizeOf = holder -> (Integer) size.call(holder, null);
    if (isMap) {
      BiConsumer<Object, Entries> reader = inheritedEntries(type, jdkClass);
      return reader == null ? null : ofMap(structure, sizeOf, reader);
    }
    // A set's toArray may be AbstractCollection's, which calls methods that can be overridden.
    boolean hasOwnToArray = !Set.class.isAssignableFrom(jdkClass);
    InheritedMethod read =
        InheritedMethod.find(type, jdkClass, hasOwnToArray ? "toArray" : "iterator");
    if (read == null) {
      return null;
    }
    return ofCollection(
        structure,
        sizeOf,
        c ->
            hasOwnToArray
                ? (Object[]) read.call(c, null)
                : drain((Iterator<?>) read.call(c, null)));
  }

  private static @Nullable BiConsumer<Object, Entries> inheritedEntries(
      Class<?> type, Class<?> jdkClass) {
    if (jdkClass == EnumMap.class) {
      // Its forEach is the interface's, which calls entrySet.
      InheritedMethod entrySet = InheritedMethod.find(type, jdkClass, "entrySet");
      return entrySet == null
          ? null
          : (map, to) -> {
            for (Object entry : (Set<?>) entrySet.call(map, null)) {
              to.accept(null, ((Map.Entry<?, ?>) entry).getValue());
            }
          };
    }
    InheritedMethod forEach = InheritedMethod.find(type, jdkClass, "forEach", BiConsumer.class);
    return forEach == null ? null : forEach::call;
  }

  private static Object[] drain(Iterator<?> iterator) {
    List<Object> elements = new ArrayList<>();
    iterator.forEachRemaining(elements::add);
    return elements.toArray();
  }

  private static Contents inPlace(LongUnaryOperator structure, Contents copying) {
    return (holder, walk) -> {
      int size = holder instanceof List<?> list ? list.size() : ((Map<?, ?>) holder).size();
      if (!walk.accepts(size)) {
        return;
      }
      if (holder instanceof List<?> list
          ? walk.visitInPlace(list, size)
          : walk.visitInPlace((Map<?, ?>) holder)) {
        walk.add(structure.applyAsLong(size));
      } else {
        copying.report(holder, walk);
      }
    };
  }

  private static Contents ofCollection(
      LongUnaryOperator structure, ToIntFunction<Object> size, Function<Object, Object[]> toArray) {
    return (collection, walk) -> {
      if (!walk.accepts(sizeOrZero(size, collection))) {
        return;
      }
      Object[] elements = null;
      for (int attempt = 0; attempt < ATTEMPTS && elements == null; attempt++) {
        try {
          elements = toArray.apply(collection);
        } catch (RuntimeException changedMeanwhile) {
          elements = null;
        }
      }
      if (elements != null) {
        walk.add(structure.applyAsLong(elements.length));
        walk.visitAll(elements);
      } else {
        long count = sizeOrZero(size, collection);
        walk.add(structure.applyAsLong(count) + count * Shape.UNREADABLE_FIELD_BYTES);
      }
    };
  }

  private static Contents ofMap(
      LongUnaryOperator structure,
      ToIntFunction<Object> size,
      BiConsumer<Object, Entries> forEach) {
    return (map, walk) -> {
      int count = sizeOrZero(size, map);
      walk.add(structure.applyAsLong(count));
      if (!walk.accepts(count)) {
        return;
      }
      Entries entries = new Entries(count);
      try {
        forEach.accept(map, entries);
      } catch (RuntimeException changedMeanwhile) {
        // The entries read so far stand for all.
      }
      walk.visitAll(entries.keys, entries.count, count);
      walk.visitAll(entries.values, entries.count, count);
    };
  }

  /** A view refuses even {@code size} once the collection behind it has changed. */
  private static int sizeOrZero(ToIntFunction<Object> size, Object holder) {
    try {
      return Math.max(0, size.applyAsInt(holder));
    } catch (RuntimeException stale) {
      return 0;
    }
  }

  /** Fails once full, which also ends the reading of a map that a race has tied into a loop. */
  private static final class Entries implements BiConsumer<@Nullable Object, @Nullable Object> {
    final @Nullable Object[] keys;
    final @Nullable Object[] values;
    int count;

    Entries(int capacity) {
      keys = new Object[capacity];
      values = new Object[capacity];
    }

    @Override
    public void accept(@Nullable Object key, @Nullable Object value) {
      if (count == keys.length) {
        throw new ConcurrentModificationException();
      }
      keys[count] = key;
      values[count++] = value;
    }
  }
}
