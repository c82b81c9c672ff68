package dev.larder.copy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The recipes for the JDK's collections and maps. */
@SuppressWarnings({"unchecked", "JdkObsolete"}) // Elements are replaced by copies of themselves.
final class CollectionRecipes {
  static final Class<?> ARRAY_VIEW = Arrays.asList(1, 2).getClass();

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
    RECIPES.put(ARRAY_VIEW, new ListRecipe(CollectionRecipes::newArrayView));
    RECIPES.put(
        LinkedList.class, new ListRecipe((list, graph) -> new LinkedList<>((List<?>) list)));
    RECIPES.put(Vector.class, new ListRecipe((list, graph) -> ((Vector<?>) list).clone()));
    RECIPES.put(
        CopyOnWriteArrayList.class,
        new ListRecipe((list, graph) -> new CopyOnWriteArrayList<>(((List<?>) list).toArray())));
    RECIPES.put(
        ArrayDeque.class, new AddingRecipe((deque, graph) -> new ArrayDeque<>(size(deque))));
    RECIPES.put(HashSet.class, new AddingRecipe((set, graph) -> new HashSet<>(buckets(size(set)))));
    RECIPES.put(
        LinkedHashSet.class,
        new AddingRecipe((set, graph) -> new LinkedHashSet<>(buckets(size(set)))));
    RECIPES.put(
        TreeSet.class,
        new AddingRecipe(
            (set, graph) -> new TreeSet<>(shared(((TreeSet<?>) set).comparator(), graph))));

    RECIPES.put(HashMap.class, new MapRecipe((map, graph) -> new HashMap<>(buckets(size(map)))));
    RECIPES.put(
        ConcurrentHashMap.class, new MapRecipe((map, graph) -> new ConcurrentHashMap<>(size(map))));
    RECIPES.put(
        TreeMap.class,
        new MapRecipe(
            (map, graph) -> new TreeMap<>(shared(((TreeMap<?, ?>) map).comparator(), graph))));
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
  }

  private CollectionRecipes() {}

  static Recipe choose(Class<?> type) {
    return RECIPES.getOrDefault(type, Recipe.NONE);
  }

  private static int size(Object container) {
    return container instanceof Map<?, ?> map ? map.size() : ((Collection<?>) container).size();
  }

  private static int buckets(int size) {
    return Math.max(16, (int) Math.ceil(size / 0.75));
  }

  private static Object newArrayView(Object original, Graph graph) {
    graph.noteArrayView();
    return Arrays.asList(((List<?>) original).toArray());
  }

  private static @Nullable Comparator<Object> shared(@Nullable Comparator<?> order, Graph graph) {
    if (order != null && graph.copyOf(order) != order) {
      graph.abandon(order);
    }
    return (Comparator<Object>) order;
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
    private final BiFunction<Object, Graph, Object> factory;

    Created(BiFunction<Object, Graph, Object> factory) {
      this.factory = factory;
    }

    @Override
    final Object create(Object original, Graph graph) {
      return factory.apply(original, graph);
    }
  }

  /** Starts from a shallow copy. */
  private static final class ListRecipe extends Created {
    ListRecipe(BiFunction<Object, Graph, Object> shallowCopy) {
      super(shallowCopy);
    }

    @Override
    void fill(Object original, Object copy, Graph graph) {
      ((List<@Nullable Object>) copy).replaceAll(graph::part);
    }
  }

  /** Starts from an empty collection. */
  private static final class AddingRecipe extends Created {
    AddingRecipe(BiFunction<Object, Graph, Object> empty) {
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
            || (copy instanceof TreeSet<?> sorted && sorted.last() != replacement)) {
          graph.abandon(original);
        }
      }
    }
  }

  /** Starts from an empty map. */
  private static final class MapRecipe extends Created {
    MapRecipe(BiFunction<Object, Graph, Object> empty) {
      super(empty);
    }

    @Override
    void fill(Object original, Object copy, Graph graph) {
      putCopies(original, copy, graph);
    }
  }

  private static final class ClonedMapRecipe extends Created {
    ClonedMapRecipe(UnaryOperator<Object> clone) {
      super((map, graph) -> clone.apply(map));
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
                  || (copy instanceof TreeMap<?, ?> sorted && sorted.lastKey() != keyCopy)) {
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
      Object[] parts =
          original instanceof Map<?, ?> map ? flatten(map) : ((Collection<?>) original).toArray();
      if (!graph.replaceAll(parts)) {
        return original;
      }
      boolean hashesParts = !(original instanceof List);
      return hashesParts && !graph.isSettled() ? null : factory.apply(original, parts);
    }

    private static Object[] flatten(Map<?, ?> map) {
      List<@Nullable Object> parts = new ArrayList<>(2 * map.size());
      map.forEach(
          (key, value) -> {
            parts.add(key);
            parts.add(value);
          });
      return parts.toArray();
    }
  }
}
