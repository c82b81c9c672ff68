package dev.larder.copy;

import java.util.AbstractMap.SimpleEntry;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The recipes for the JDK's collections and maps. */
@SuppressWarnings({"unchecked", "JdkObsolete"}) // Elements are replaced by copies of themselves.
final class CollectionRecipes {
  static final Recipe ARRAY_LIST =
      new Recipe.Filled() {
        @Override
        Object create(Object original, Graph graph) {
          return new ArrayList<>((ArrayList<?>) original);
        }

        @Override
        void fill(Object original, Object copy, Graph graph) {
          ArrayList<@Nullable Object> list = (ArrayList<@Nullable Object>) copy;
          for (int i = 0; i < list.size(); i++) {
            Object element = list.get(i);
            Object replacement = graph.part(element);
            if (replacement != element) {
              list.set(i, replacement);
            }
          }
        }
      };

  private static final Map<Class<?>, Recipe> RECIPES = new HashMap<>();

  static {
    RECIPES.put(LinkedList.class, new ListRecipe(list -> new LinkedList<>((List<?>) list)));
    for (Class<?> vector : List.of(Vector.class, Stack.class)) {
      RECIPES.put(vector, new ListRecipe(list -> ((Vector<?>) list).clone()));
    }
    RECIPES.put(
        CopyOnWriteArrayList.class,
        new ListRecipe(list -> new CopyOnWriteArrayList<>(((List<?>) list).toArray())));
    RECIPES.put(ArrayDeque.class, new AddingRecipe(deque -> new ArrayDeque<>(size(deque))));
    RECIPES.put(HashSet.class, new AddingRecipe(set -> new HashSet<>(buckets(size(set)))));
    RECIPES.put(
        LinkedHashSet.class, new AddingRecipe(set -> new LinkedHashSet<>(buckets(size(set)))));
    RECIPES.put(CopyOnWriteArraySet.class, new AddingRecipe(set -> new CopyOnWriteArraySet<>()));
    RECIPES.put(
        ConcurrentLinkedQueue.class, new AddingRecipe(queue -> new ConcurrentLinkedQueue<>()));
    RECIPES.put(
        TreeSet.class, new SortedRecipe(new AddingRecipe(set -> new TreeSet<>(order(set)))));
    RECIPES.put(
        ConcurrentSkipListSet.class,
        new SortedRecipe(new AddingRecipe(set -> new ConcurrentSkipListSet<>(order(set)))));

    RECIPES.put(HashMap.class, new MapRecipe(map -> new HashMap<>(buckets(size(map)))));
    RECIPES.put(Hashtable.class, new MapRecipe(map -> new Hashtable<>(buckets(size(map)))));
    RECIPES.put(ConcurrentHashMap.class, new MapRecipe(map -> new ConcurrentHashMap<>(size(map))));
    RECIPES.put(TreeMap.class, new SortedRecipe(new MapRecipe(map -> new TreeMap<>(order(map)))));
    RECIPES.put(
        ConcurrentSkipListMap.class,
        new SortedRecipe(new MapRecipe(map -> new ConcurrentSkipListMap<>(order(map)))));
    // Only a clone keeps the access order of the one and the key type of the other.
    RECIPES.put(LinkedHashMap.class, new ClonedMapRecipe(map -> ((HashMap<?, ?>) map).clone()));
    RECIPES.put(EnumMap.class, new ClonedMapRecipe(map -> ((EnumMap<?, ?>) map).clone()));

    for (Object list : List.of(List.of(1), List.of(1, 2, 3))) {
      RECIPES.put(list.getClass(), new ReadOnlyRecipe(CollectionRecipes::newReadOnlyList));
    }
    for (Object set : List.of(Set.of(1), Set.of(1, 2, 3))) {
      RECIPES.put(set.getClass(), new ReadOnlyRecipe((original, parts) -> Set.of(parts)));
    }
    for (Object map : List.of(Map.of(1, 1), Map.of(1, 1, 2, 2))) {
      RECIPES.put(map.getClass(), new ReadOnlyRecipe((original, parts) -> newReadOnlyMap(parts)));
    }
    RECIPES.put(
        Collections.singletonList(1).getClass(),
        new ReadOnlyRecipe((original, parts) -> Collections.singletonList(parts[0])));
    RECIPES.put(
        Collections.singleton(1).getClass(),
        new ReadOnlyRecipe((original, parts) -> Collections.singleton(parts[0])));
    RECIPES.put(
        Collections.singletonMap(1, 1).getClass(),
        new ReadOnlyRecipe((original, parts) -> Collections.singletonMap(parts[0], parts[1])));
    RECIPES.put(
        SimpleImmutableEntry.class,
        new ReadOnlyRecipe((original, parts) -> new SimpleImmutableEntry<>(parts[0], parts[1])));
    RECIPES.put(
        SimpleEntry.class,
        new Recipe.Assembled() {
          @Override
          Object assemble(Object original, Graph graph) {
            Map.Entry<?, ?> entry = (Map.Entry<?, ?>) original;
            return new SimpleEntry<>(graph.part(entry.getKey()), graph.part(entry.getValue()));
          }
        });
  }

  private CollectionRecipes() {}

  static Recipe choose(Class<?> type) {
    return RECIPES.getOrDefault(type, WrapperRecipe.choose(type));
  }

  private static int size(Object container) {
    return container instanceof Map<?, ?> map ? map.size() : ((Collection<?>) container).size();
  }

  private static int buckets(int size) {
    return Math.max(16, (int) Math.ceil(size / 0.75));
  }

  private static @Nullable Comparator<Object> order(Object container) {
    if (container instanceof SortedMap<?, ?> map) {
      return (Comparator<Object>) map.comparator();
    }
    return container instanceof SortedSet<?> set ? (Comparator<Object>) set.comparator() : null;
  }

  /** Returns the elements, or the keys and values in turn, and after them any comparator. */
  static Object[] contents(Object container) {
    Object[] contents;
    if (container instanceof Map<?, ?> map) {
      List<@Nullable Object> parts = new ArrayList<>(2 * map.size());
      map.forEach(
          (key, value) -> {
            parts.add(key);
            parts.add(value);
          });
      contents = parts.toArray();
    } else if (container instanceof Map.Entry<?, ?> entry) {
      contents = new Object[] {entry.getKey(), entry.getValue()};
    } else {
      contents = ((Collection<?>) container).toArray();
    }
    Object order = order(container);
    if (order != null) {
      contents = Arrays.copyOf(contents, contents.length + 1);
      contents[contents.length - 1] = order;
    }
    return contents;
  }

  /** {@code List.of} and {@code Stream.toList} share a class, but only the latter allows null. */
  @SuppressWarnings("ReferenceEquality") // copyOf returns a list that refuses null as it is.
  private static Object newReadOnlyList(Object original, Object[] elements) {
    boolean refusesNull =
        !Arrays.asList(elements).contains(null) && List.copyOf((List<?>) original) == original;
    return refusesNull ? List.of(elements) : Arrays.stream(elements).toList();
  }

  private static Object newReadOnlyMap(Object[] keysAndValues) {
    Map.Entry<?, ?>[] entries = new Map.Entry<?, ?>[keysAndValues.length / 2];
    Arrays.setAll(entries, i -> Map.entry(keysAndValues[2 * i], keysAndValues[2 * i + 1]));
    return Map.ofEntries(entries);
  }

  private abstract static class Created extends Recipe.Filled {
    private final UnaryOperator<Object> factory;

    Created(UnaryOperator<Object> factory) {
      this.factory = factory;
    }

    @Override
    final Object create(Object original, Graph graph) {
      return factory.apply(original);
    }
  }

  /** Starts from a shallow copy. */
  private static final class ListRecipe extends Created {
    ListRecipe(UnaryOperator<Object> shallowCopy) {
      super(shallowCopy);
    }

    @Override
    void fill(Object original, Object copy, Graph graph) {
      ((List<@Nullable Object>) copy).replaceAll(graph::part);
    }
  }

  /** Starts from an empty collection. */
  private static final class AddingRecipe extends Created {
    AddingRecipe(UnaryOperator<Object> empty) {
      super(empty);
    }

    @Override
    void fill(Object original, Object copy, Graph graph) {
      Collection<@Nullable Object> target = (Collection<@Nullable Object>) copy;
      boolean isSet = copy instanceof Set;
      for (Object element : (Collection<?>) original) {
        Object replacement = isSet ? graph.key(element) : graph.part(element);
        // Serialization keeps a tree's order without asking whether the copies still have it.
        if (!target.add(replacement)
            || (copy instanceof SortedSet<?> sorted && sorted.last() != replacement)) {
          graph.abandon(original);
        }
      }
    }
  }

  /** Starts from an empty map. */
  private static final class MapRecipe extends Created {
    MapRecipe(UnaryOperator<Object> empty) {
      super(empty);
    }

    @Override
    void fill(Object original, Object copy, Graph graph) {
      putCopies(original, copy, graph);
    }
  }

  private static final class ClonedMapRecipe extends Created {
    ClonedMapRecipe(UnaryOperator<Object> clone) {
      super(clone);
    }

    @Override
    void fill(Object original, Object copy, Graph graph) {
      Map<@Nullable Object, @Nullable Object> target =
          (Map<@Nullable Object, @Nullable Object>) copy;
      for (Object key : target.keySet()) {
        if (key != null && Recipes.of(key.getClass()) != IMMUTABLE) {
          target.clear();
          putCopies(original, copy, graph);
          return;
        }
      }
      target.replaceAll((key, value) -> graph.part(value));
    }
  }

  private static void putCopies(Object original, Object copy, Graph graph) {
    Map<@Nullable Object, @Nullable Object> target = (Map<@Nullable Object, @Nullable Object>) copy;
    ((Map<?, ?>) original)
        .forEach(
            (key, value) -> {
              Object keyCopy = graph.key(key);
              int before = target.size();
              target.put(keyCopy, graph.part(value));
              if (target.size() == before
                  || (copy instanceof SortedMap<?, ?> sorted && sorted.lastKey() != keyCopy)) {
                graph.abandon(original);
              }
            });
  }

  /** For a container that cannot change, and is shared if its parts can be. */
  private static final class ReadOnlyRecipe extends Recipe.Assembled {
    private final BiFunction<Object, Object[], Object> factory;

    ReadOnlyRecipe(BiFunction<Object, Object[], Object> factory) {
      this.factory = factory;
    }

    @Override
    @Nullable Object assemble(Object original, Graph graph) {
      Object[] parts = contents(original);
      int mark = graph.doubts();
      if (!graph.replaceAll(parts)) {
        return original;
      }
      boolean hashesParts = original instanceof Set || original instanceof Map;
      return hashesParts && !graph.isSettledSince(mark) ? null : factory.apply(original, parts);
    }
  }

  /** For a container that compares its keys, and so cannot hold what merely stands for them. */
  private static final class SortedRecipe extends Recipe {
    private final Recipe direct;

    SortedRecipe(Recipe direct) {
      this.direct = direct;
    }

    @Override
    Object copy(Object original, Graph graph) {
      Object order = order(original);
      boolean isDirect =
          (order == null || graph.copyOf(order) == order)
              && !(graph.isRecording() && hasCompoundKeys(original));
      return (isDirect ? direct : NONE).copy(original, graph);
    }

    private static boolean hasCompoundKeys(Object container) {
      for (Object key : container instanceof Map<?, ?> map ? map.keySet() : (Set<?>) container) {
        Recipe recipe = key == null ? IMMUTABLE : Recipes.of(key.getClass());
        if (recipe != IMMUTABLE && !(recipe instanceof Leaf)) {
          return true;
        }
      }
      return false;
    }
  }
}
