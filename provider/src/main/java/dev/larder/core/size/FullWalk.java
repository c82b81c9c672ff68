package dev.larder.core.size;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Measures a graph of any size and form, and counts each object once.
 *
 * <p>The first {@link #EXACT_OBJECTS} objects are all counted. From then on long arrays and
 * collections are sampled, and each sampled element stands for its neighbours. What the elements
 * share has been met by then, so it is not multiplied.
 */
public final class FullWalk extends Walk {
  static final int EXACT_OBJECTS = 1 << 17;

  private static final int SAMPLES = 1024;
  private static final int NESTED_SAMPLES = 16;
  private static final int MAX_RECURSION = 24;

  /** What was postponed is done before an object this near the root is left, and so is its own. */
  private static final int NEAR_THE_ROOT = 8;

  /** Searching a few objects is cheaper than giving each its first identity hash code. */
  private static final int SEARCHED_OBJECTS = 48;

  private record Postponed(Object object, Shape shape, double weight) {}

  private final Boundary boundary;
  private final int objectLimit;
  private final long byteLimit;
  private Object[] firstSeen = new Object[12];
  private @Nullable Set<Object> seen;
  private @Nullable ArrayDeque<Postponed> postponed;
  private int objects;
  private int depth;
  private long bytes;
  private boolean gaveUp;

  /** How many objects the one being measured stands for. */
  private double weight = 1;

  FullWalk(Purpose purpose, Boundary boundary, int objectLimit, long byteLimit) {
    this.purpose = purpose;
    this.boundary = boundary;
    this.objectLimit = objectLimit;
    this.byteLimit = byteLimit;
  }

  /** Counts what the root reaches and no earlier root did. */
  public FullWalk include(@Nullable Object root) {
    visit(root);
    return this;
  }

  /** Returns an {@link Estimate}, or {@code GAVE_UP} if the boundary or the byte limit said so. */
  public long estimate() {
    return gaveUp || bytes > byteLimit ? Estimate.GAVE_UP : Estimate.of(bytes(), doubt);
  }

  long bytes() {
    if (objects < objectLimit) {
      return bytes;
    }
    // The rest of a linked structure cannot be sampled. All that is known is that it fits the heap.
    Runtime runtime = Runtime.getRuntime();
    return Math.max(bytes, runtime.totalMemory() - runtime.freeMemory());
  }

  /** Returns the bytes that were counted, however the walk ended. */
  public long counted() {
    return bytes;
  }

  @Override
  void add(long moreBytes) {
    bytes += weight == 1 ? moreBytes : (long) Math.min(moreBytes * weight, 0x1p40);
  }

  private boolean hasEnded() {
    return gaveUp || objects >= objectLimit || bytes > byteLimit;
  }

  @Override
  void visit(@Nullable Object object) {
    if (object == null || hasEnded()) {
      return;
    }
    Shape shape = Shape.of(object);
    if (shape.isApplications()) {
      doubt(shape.doubt());
    } else if (isNew(object)) {
      if (depth < MAX_RECURSION || shape.isLeaf()) {
        enter(object, shape);
      } else {
        postpone(new Postponed(object, shape, weight));
      }
    }
  }

  private void enter(Object object, Shape shape) {
    int signature = shape.signature(object);
    Boundary.Verdict verdict = boundary.meet(object, signature);
    if (verdict != Boundary.Verdict.COUNT) {
      gaveUp |= verdict == Boundary.Verdict.GIVE_UP;
      doubt(Doubt.SLIGHT);
      return;
    }
    long before = bytes;
    depth++;
    shape.report(object, this);
    if (depth == NEAR_THE_ROOT) {
      catchUp();
    }
    depth--;
    boundary.measured(object, signature, (long) ((bytes - before) / weight));
  }

  private void catchUp() {
    double outer = weight;
    while (postponed != null && !postponed.isEmpty()) {
      Postponed next = postponed.removeLast();
      weight = next.weight();
      enter(next.object(), next.shape());
    }
    weight = outer;
  }

  @Override
  void visitAll(@Nullable Object[] elements, int count, int total) {
    double outer = weight;
    if (count < total && count > 0) {
      weight *= (double) total / count;
    }
    int samples = outer == 1 && objects < 2 * EXACT_OBJECTS ? SAMPLES : NESTED_SAMPLES;
    for (int i = 0; i < count && !hasEnded(); i++) {
      if (objects >= EXACT_OBJECTS && i >= NESTED_SAMPLES && count - i > 2 * samples) {
        sample(elements, i, count, samples);
        break;
      }
      visit(elements[i]);
    }
    weight = outer;
  }

  @Override
  boolean accepts(int elements) {
    return !hasEnded();
  }

  @Override
  boolean visitInPlace(List<?> list, int size) {
    return false;
  }

  @Override
  boolean visitInPlace(Map<?, ?> map) {
    return false;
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
