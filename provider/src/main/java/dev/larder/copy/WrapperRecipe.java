package dev.larder.copy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Copies a list from {@code Arrays.asList}, or an unmodifiable or synchronized wrapper from {@link
 * Collections}, by wrapping a copy of what is inside. So it behaves alike, and stays a view of
 * that.
 */
@SuppressWarnings("JdkObsolete") // A list without random access has wrappers of its own.
final class WrapperRecipe extends Recipe {
  private static final String IMMUTABLES_STAND_IN = "java.util.CollSer";
  private static final Map<Class<?>, Recipe> RECIPES = new HashMap<>();

  private enum Kind {
    READ_ONLY,
    SYNCHRONIZED,
    WRITABLE
  }

  static {
    add(new Object[0], array -> Arrays.asList((Object[]) array), Kind.WRITABLE);
    for (List<?> list : List.of(new ArrayList<>(), new LinkedList<>())) {
      add(list, l -> Collections.unmodifiableList((List<?>) l), Kind.READ_ONLY);
      add(list, l -> Collections.synchronizedList((List<?>) l), Kind.SYNCHRONIZED);
    }
    Object set = new TreeSet<>();
    add(set, s -> Collections.unmodifiableCollection((Collection<?>) s), Kind.READ_ONLY);
    add(set, s -> Collections.unmodifiableSet((Set<?>) s), Kind.READ_ONLY);
    add(set, s -> Collections.unmodifiableSortedSet((SortedSet<?>) s), Kind.READ_ONLY);
    add(set, s -> Collections.unmodifiableNavigableSet((NavigableSet<?>) s), Kind.READ_ONLY);
    add(set, s -> Collections.synchronizedCollection((Collection<?>) s), Kind.SYNCHRONIZED);
    add(set, s -> Collections.synchronizedSet((Set<?>) s), Kind.SYNCHRONIZED);
    add(set, s -> Collections.synchronizedSortedSet((SortedSet<?>) s), Kind.SYNCHRONIZED);
    add(set, s -> Collections.synchronizedNavigableSet((NavigableSet<?>) s), Kind.SYNCHRONIZED);
    Object map = new TreeMap<>();
    add(map, m -> Collections.unmodifiableMap((Map<?, ?>) m), Kind.READ_ONLY);
    add(map, m -> Collections.unmodifiableSortedMap((SortedMap<?, ?>) m), Kind.READ_ONLY);
    add(map, m -> Collections.unmodifiableNavigableMap((NavigableMap<?, ?>) m), Kind.READ_ONLY);
    add(map, m -> Collections.synchronizedMap((Map<?, ?>) m), Kind.SYNCHRONIZED);
    add(map, m -> Collections.synchronizedSortedMap((SortedMap<?, ?>) m), Kind.SYNCHRONIZED);
    add(map, m -> Collections.synchronizedNavigableMap((NavigableMap<?, ?>) m), Kind.SYNCHRONIZED);
  }

  private final UnaryOperator<Object> wrap;
  private final Kind kind;

  private WrapperRecipe(UnaryOperator<Object> wrap, Kind kind) {
    this.wrap = wrap;
    this.kind = kind;
  }

  private static void add(Object sample, UnaryOperator<Object> wrap, Kind kind) {
    RECIPES.put(wrap.apply(sample).getClass(), new WrapperRecipe(wrap, kind));
  }

  static Recipe choose(Class<?> type) {
    return RECIPES.getOrDefault(type, Recipe.NONE);
  }

  /** A view needs no finished contents, so it sets no limit to the depth. */
  @Override
  Object copy(Object original, Graph graph) {
    int place = graph.begin(original, null);
    return graph.end(place, assemble(original, graph));
  }

  private Object assemble(Object original, Graph graph) {
    if (original instanceof Recording recording) {
      return wrap.apply(graph.copyOf(requireNonNull(recording.parts[0])));
    } else if (kind != Kind.SYNCHRONIZED) {
      return rewrap(original, graph);
    }
    synchronized (original) {
      return rewrap(original, graph);
    }
  }

  private Object rewrap(Object original, Graph graph) {
    Object inner = Unwrapper.partOf(original);
    if (inner != null && inner.getClass().getName().equals(IMMUTABLES_STAND_IN)) {
      if (kind == Kind.READ_ONLY && !graph.replaceAll(CollectionRecipes.contents(original))) {
        return original;
      }
      // Telling which kind of list it was costs an exception, which a recording spares each get.
      inner = graph.isRecording() ? immutableLike(original) : null;
    }
    if (!(inner instanceof Collection || inner instanceof Map || inner instanceof Object[])) {
      return graph.serialize(original);
    }
    Object copy = graph.copyOf(inner);
    if (copy == inner && kind == Kind.READ_ONLY) {
      return original;
    }
    return graph.isRecording()
        ? new Recording(original.getClass(), new Object[] {copy})
        : wrap.apply(copy);
  }

  /** Nothing can tell a wrapper of {@code List.of} or the like from a wrapper of an equal one. */
  private static @Nullable Object immutableLike(Object wrapper) {
    if (wrapper instanceof List<?> list) {
      return refusesNull(list) ? List.copyOf(list) : Arrays.stream(list.toArray()).toList();
    } else if (wrapper instanceof Set<?> set) {
      return Set.of(set.toArray());
    }
    return wrapper instanceof Map<?, ?> map ? Map.copyOf(map) : null;
  }

  private static boolean refusesNull(List<?> list) {
    try {
      var unused = list.contains(null);
      return false;
    } catch (NullPointerException refused) {
      return true;
    }
  }
}
