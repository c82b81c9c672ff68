package dev.larder.core.size;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One measurement of one object graph.
 *
 * <p>The first {@link #EXACT_OBJECTS} objects are all counted. From then on long arrays and
 * collections are sampled, and each sampled element stands for its neighbours. What the elements
 * share has been met by then, so it is not multiplied.
 */
final class Walk {
  static final int EXACT_OBJECTS = 1 << 17;

  private static final int SAMPLES = 1024;
  private static final int NESTED_SAMPLES = 16;
  private static final int MAX_RECURSION = 24;

  /** Searching a few objects is cheaper than giving each its first identity hash code. */
  private static final int SEARCHED_OBJECTS = 48;

  private record Postponed(Object object, Shape shape, double weight) {}

  private final int objectLimit;
  private Object[] firstSeen = new Object[12];
  private @Nullable Set<Object> seen;
  private @Nullable ArrayDeque<Postponed> postponed;
  private int objects;
  private int depth;
  private long bytes;

  /** How many objects the one being measured stands for. */
  private double weight = 1;

  Walk(int objectLimit) {
    this.objectLimit = objectLimit;
  }

  long measure(Object root, Shape shape) {
    firstSeen[objects++] = root;
    shape.report(root, this);
    while (postponed != null && !postponed.isEmpty()) {
      Postponed next = postponed.removeLast();
      weight = next.weight();
      next.shape().report(next.object(), this);
    }
    if (objects < objectLimit) {
      return bytes;
    }
    // The rest of a linked structure cannot be sampled. All that is known is that it fits the heap.
    Runtime runtime = Runtime.getRuntime();
    return Math.max(bytes, runtime.totalMemory() - runtime.freeMemory());
  }

  void add(long moreBytes) {
    bytes += weight == 1 ? moreBytes : (long) Math.min(moreBytes * weight, 0x1p40);
  }

  void visit(@Nullable Object object) {
    if (object == null || objects >= objectLimit) {
      return;
    }
    if (object instanceof String text) {
      if (isNew(text)) {
        add(Strings.sizeOf(text));
      }
      return;
    }
    Shape shape = Shape.of(object.getClass());
    if (shape == Shape.SHARED || !isNew(object)) {
      return;
    }
    if (depth < MAX_RECURSION || shape.isLeaf()) {
      depth++;
      shape.report(object, this);
      depth--;
    } else {
      postpone(new Postponed(object, shape, weight));
    }
  }

  void visitAll(@Nullable Object[] elements) {
    visitAll(elements, elements.length, elements.length);
  }

  /** Visits the first {@code count} elements, which stand for {@code total}. */
  void visitAll(@Nullable Object[] elements, int count, int total) {
    double outer = weight;
    if (count < total && count > 0) {
      weight *= (double) total / count;
    }
    int samples = outer == 1 && objects < 2 * EXACT_OBJECTS ? SAMPLES : NESTED_SAMPLES;
    for (int i = 0; i < count; i++) {
      if (objects >= EXACT_OBJECTS && i >= NESTED_SAMPLES && count - i > 2 * samples) {
        sample(elements, i, count, samples);
        break;
      }
      visit(elements[i]);
    }
    weight = outer;
  }

  /** Takes one element from each of equal stretches, at a place that follows no period. */
  private void sample(@Nullable Object[] elements, int from, int to, int samples) {
    double stretch = (double) (to - from) / samples;
    weight *= stretch;
    for (int i = 0; i < samples; i++) {
      double place = (i * 0.6180339887498949) % 1;
      visit(elements[Math.min(to - 1, from + (int) ((i + place) * stretch))]);
    }
  }

  private void postpone(Postponed work) {
    if (postponed == null) {
      postponed = new ArrayDeque<>();
    }
    postponed.addLast(work);
  }

  private boolean isNew(Object object) {
    if (objects >= SEARCHED_OBJECTS) {
      return isNewAmongMany(object);
    }
    Object[] first = firstSeen;
    for (int i = 0; i < objects; i++) {
      if (first[i] == object) {
        return false;
      }
    }
    if (objects == first.length) {
      firstSeen = new Object[SEARCHED_OBJECTS];
      System.arraycopy(first, 0, firstSeen, 0, objects);
    }
    firstSeen[objects++] = object;
    return true;
  }

  private boolean isNewAmongMany(Object object) {
    if (seen == null) {
      seen = Collections.newSetFromMap(new IdentityHashMap<>(4 * SEARCHED_OBJECTS));
      Collections.addAll(seen, firstSeen);
    }
    if (!seen.add(object)) {
      return false;
    }
    objects++;
    return true;
  }
}
