package dev.larder.copy;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to copy one object graph directly, keeping its shared references and cycles.
 *
 * <p>Where the result might differ from serialization's, the attempt is abandoned: from then on
 * every object stands for itself, the recursion unwinds, and the caller serializes. Application
 * code (a constructor, {@code hashCode}, {@code readObject}) sees copies only while the graph is
 * {@linkplain #isSettled settled}, because what it would find in an unfinished object depends on
 * the order of work.
 */
final class Graph {
  private static final int MAX_RECURSION = 100;

  /** Searching a few objects is cheaper than giving each its first identity hash code. */
  private static final int SEARCHED_OBJECTS = 32;

  // The slots of one object in the table. The last is null until the object is finished.
  private static final int ORIGINAL = 0;
  private static final int UNFINISHED = 1;
  private static final int FINISHED = 2;
  private static final int SLOTS = 3;

  private record Postponed(Recipe.Filled recipe, Object original, Object copy) {}

  private final boolean isOnlyCopy;
  private @Nullable Object[] table = new Object[4 * SLOTS];
  private @Nullable IdentityHashMap<Object, Integer> places;
  private @Nullable ArrayDeque<Postponed> postponed;
  private int used;
  private int depth;
  private int copies;
  private boolean hasUnfinished;
  private boolean hasArrayView;
  private boolean abandoned;

  private Graph(boolean isOnlyCopy) {
    this.isOnlyCopy = isOnlyCopy;
  }

  /**
   * Returns a copy, the root itself if it proves immutable, or null if it must be serialized.
   *
   * @param isOnlyCopy false if the result will be copied again, or is the copy of a copy
   */
  static @Nullable Object tryCopy(Object root, Recipe recipe, boolean isOnlyCopy) {
    if (recipe instanceof Recipe.Leaf leaf) {
      return leaf.duplicate(root);
    }
    Graph graph = new Graph(isOnlyCopy);
    try {
      Object copy = recipe.copy(root, graph);
      return graph.finish() ? copy : null;
    } catch (RuntimeException | StackOverflowError e) {
      // Serialization meets the same trouble and reports it, or does not and gives the result.
      return null;
    }
  }

  private boolean finish() {
    while (postponed != null && !postponed.isEmpty() && !abandoned) {
      Postponed next = postponed.removeLast();
      next.recipe().fill(next.original(), next.copy(), this);
    }
    return !abandoned && !(hasArrayView && viewMayShareItsArray());
  }

  /** Returns what takes the place of a part in the copy. */
  @Nullable Object part(@Nullable Object original) {
    if (original == null || original instanceof String || original.getClass() == BigDecimal.class) {
      return original;
    }
    return copyOf(original);
  }

  Object copyOf(Object original) {
    Recipe recipe = Recipes.of(original.getClass());
    if (recipe == Recipe.IMMUTABLE || abandoned) {
      return original;
    }
    int place = placeOf(original);
    Object copy = place < 0 ? recipe.copy(original, this) : metAgain(original, place);
    if (copy != original) {
      copies++;
    }
    return copy;
  }

  /** Like {@link #part}, for one that is about to be hashed or compared. */
  @Nullable Object key(@Nullable Object original) {
    Object copy = part(original);
    return copy == original || copy == null || isSettled()
        ? copy
        : abandon(Objects.requireNonNull(original));
  }

  /** Replaces each element by its copy, and tells whether any has changed. */
  boolean replaceAll(@Nullable Object[] elements) {
    int before = copies;
    for (int i = 0; i < elements.length; i++) {
      Object element = elements[i];
      Object copy = part(element);
      if (copy != element) {
        elements[i] = copy;
      }
    }
    return copies != before;
  }

  /** Tells whether every copy handed out so far is complete, with all that it refers to. */
  boolean isSettled() {
    return !hasUnfinished && !abandoned;
  }

  /** Tells whether this copy alone stands for the round trip, so that hooks would run once. */
  boolean isOnlyCopy() {
    return isOnlyCopy;
  }

  /** How often a part has been replaced by another object. */
  int copies() {
    return copies;
  }

  Object abandon(Object original) {
    abandoned = true;
    return original;
  }

  /** Notes an object, and returns the place to give to {@link #end}. */
  int begin(Object original, @Nullable Object unfinished) {
    int place = used;
    if (place == table.length) {
      table = Arrays.copyOf(table, place * 4);
    }
    table[place + ORIGINAL] = original;
    table[place + UNFINISHED] = unfinished;
    used = place + SLOTS;
    if (place >= SEARCHED_OBJECTS * SLOTS) {
      index(original, place);
    }
    return place;
  }

  Object end(int place, Object copy) {
    table[place + FINISHED] = copy;
    return copy;
  }

  /** Goes one level down, unless that would be too deep for the stack. */
  boolean descend() {
    if (depth == MAX_RECURSION) {
      return false;
    }
    depth++;
    return true;
  }

  void ascend() {
    depth--;
  }

  void postpone(Recipe.Filled recipe, Object original, Object copy) {
    if (postponed == null) {
      postponed = new ArrayDeque<>();
    }
    postponed.addLast(new Postponed(recipe, original, copy));
    hasUnfinished = true;
  }

  /** Notes a list from {@code Arrays.asList}, whose array cannot be seen. */
  void noteArrayView() {
    hasArrayView = true;
  }

  private Object metAgain(Object original, int place) {
    Object finished = table[place + FINISHED];
    if (finished != null) {
      return finished;
    }
    hasUnfinished = true;
    Object unfinished = table[place + UNFINISHED];
    return unfinished != null ? unfinished : abandon(original);
  }

  private int placeOf(Object original) {
    if (places != null) {
      return places.getOrDefault(original, -1);
    }
    for (int place = 0; place < used; place += SLOTS) {
      if (table[place + ORIGINAL] == original) {
        return place;
      }
    }
    return -1;
  }

  @SuppressWarnings("IdentityHashMapBoxing") // The boxes are values, not keys.
  private void index(Object original, int place) {
    if (places == null) {
      places = new IdentityHashMap<>(4 * SEARCHED_OBJECTS);
      for (int earlier = 0; earlier < place; earlier += SLOTS) {
        places.put(table[earlier + ORIGINAL], earlier);
      }
    }
    places.put(original, place);
  }

  /** A view can share its array only with an array or view that has the very same elements. */
  private boolean viewMayShareItsArray() {
    List<List<?>> views = new ArrayList<>(2);
    List<List<?>> arrays = new ArrayList<>(0);
    for (int place = 0; place < used; place += SLOTS) {
      Object original = table[place + ORIGINAL];
      if (original instanceof Object[] array) {
        arrays.add(Arrays.asList(array));
      } else if (CollectionRecipes.ARRAY_VIEW.isInstance(original)) {
        views.add((List<?>) original);
      }
    }
    if (views.size() + arrays.size() == 1) {
      return false;
    }
    Set<Long> fingerprints = new HashSet<>();
    return !views.stream().allMatch(view -> fingerprints.add(fingerprint(view)))
        || arrays.stream().anyMatch(array -> fingerprints.contains(fingerprint(array)));
  }

  private static long fingerprint(List<?> elements) {
    long fingerprint = elements.size();
    for (Object element : elements) {
      fingerprint = 31 * fingerprint + System.identityHashCode(element);
    }
    return fingerprint;
  }
}
