package dev.larder.copy;

import static java.util.Objects.requireNonNull;

import dev.larder.copy.Recorded.SerializedPart;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One walk over one object graph that keeps its shared references and cycles: to copy it, to record
 * it, or to make a copy from what was recorded.
 *
 * <p>Where the result might differ from serialization's, the walk is abandoned: from then on every
 * object stands for itself, the recursion unwinds, and the caller takes a slower way. Application
 * code (a constructor, {@code hashCode}, {@code readObject}) sees only copies that are {@linkplain
 * #isSettledSince settled}, because what it would find in an unfinished object depends on the order
 * of work.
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
  private final boolean isRecording;
  private List<Object> serializedParts = List.of();
  private @Nullable Object[] table = new Object[4 * SLOTS];
  private @Nullable IdentityHashMap<Object, Integer> places;
  private @Nullable ArrayDeque<Postponed> postponed;
  private int used;
  private int depth;
  private int copies;
  private int doubts;
  private boolean abandoned;

  private Graph(boolean isOnlyCopy, boolean isRecording) {
    this.isOnlyCopy = isOnlyCopy;
    this.isRecording = isRecording;
  }

  /**
   * Returns a copy, the root itself if it proves immutable, or null if it must be recorded.
   *
   * @param isOnlyCopy false if the result will be copied again, or is the copy of a copy
   */
  static @Nullable Object tryCopy(Object root, Recipe recipe, boolean isOnlyCopy) {
    if (recipe instanceof Recipe.Leaf leaf) {
      return leaf.duplicate(root);
    }
    Graph graph = new Graph(isOnlyCopy, /* isRecording= */ false);
    try {
      Object copy = recipe.copy(root, graph);
      return graph.finish() ? copy : null;
    } catch (RuntimeException | StackOverflowError e) {
      // Serialization meets the same trouble and reports it, or does not and gives the result.
      return null;
    }
  }

  /** Returns what stands for a value, or null if it must be serialized as a whole. */
  static @Nullable Recorded record(Object value) throws IOException {
    Graph graph = new Graph(/* isOnlyCopy= */ false, /* isRecording= */ true);
    Object root = graph.copyOf(value);
    if (root instanceof SerializedPart || !graph.finish()) {
      return null;
    } else if (graph.serializedParts.isEmpty()) {
      return new Recorded(value.getClass(), root, null);
    }
    Serialized parts = Serialized.ofParts(graph.serializedParts, graph.unserializedParts());
    return parts == null ? null : new Recorded(value.getClass(), root, parts);
  }

  /** Makes a value from what {@link #record} returned. */
  static Object replay(Object root, Object[] serializedParts) throws InvalidObjectException {
    Graph graph = new Graph(/* isOnlyCopy= */ true, /* isRecording= */ false);
    graph.serializedParts = Arrays.asList(serializedParts);
    Object copy = graph.copyOf(root);
    if (!graph.finish()) {
      throw new InvalidObjectException("its hooks did not read it as they did when it was put");
    }
    return copy;
  }

  private List<Object> unserializedParts() {
    List<Object> parts = new ArrayList<>(used / SLOTS);
    for (int place = 0; place < used; place += SLOTS) {
      Object original = requireNonNull(table[place + ORIGINAL]);
      if (!(table[place + FINISHED] instanceof SerializedPart part
          && serializedParts.get(part.index) == original)) {
        parts.add(original);
      }
    }
    return parts;
  }

  private boolean finish() {
    while (postponed != null && !postponed.isEmpty() && !abandoned) {
      Postponed next = postponed.removeLast();
      next.recipe().fill(next.original(), next.copy(), this);
    }
    return !abandoned;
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

  /** Like {@link #part}, for one that application code is about to see, to hash or compare it. */
  @Nullable Object key(@Nullable Object original) {
    int mark = doubts;
    Object copy = part(original);
    return copy == original || copy == null || isSettledSince(mark)
        ? copy
        : abandon(requireNonNull(original));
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

  /** How often a copy was handed out that may be incomplete, or refer to one that is. */
  int doubts() {
    return doubts;
  }

  /** Tells whether all copies are complete that were handed out since {@link #doubts} gave this. */
  boolean isSettledSince(int mark) {
    return doubts == mark && !abandoned;
  }

  /** Tells whether a {@link Recording} may take the place of any part. */
  boolean isRecording() {
    return isRecording;
  }

  /** Returns what stands for a part that only a real stream can copy. */
  Object serialize(Object original) {
    if (!isRecording) {
      return abandon(original);
    } else if (serializedParts.isEmpty()) {
      serializedParts = new ArrayList<>();
    }
    serializedParts.add(original);
    return new SerializedPart(serializedParts.size() - 1);
  }

  Object deserialized(SerializedPart part) {
    return requireNonNull(serializedParts.get(part.index));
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

  boolean isAbandoned() {
    return abandoned;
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
    doubts++;
  }

  private Object metAgain(Object original, int place) {
    Object finished = table[place + FINISHED];
    if (finished != null) {
      if (doubts > 0 && finished != original) {
        doubts++;
      }
      return finished;
    }
    doubts++;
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
}
