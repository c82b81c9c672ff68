package dev.larder.core.size;

import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Measures a small graph as if it were a tree. It remembers no object, so it hashes nothing, and an
 * object that is met twice counts twice. It gives up on a graph that is deep or large, which takes
 * care of cycles.
 */
final class QuickWalk extends Walk implements BiConsumer<@Nullable Object, @Nullable Object> {
  private static final int MAX_OBJECTS = 512;
  private static final int MAX_DEPTH = 12;

  private final Boundary boundary;
  private long bytes;
  private int objectsLeft = MAX_OBJECTS;
  private int depth;

  QuickWalk(Purpose purpose, Boundary boundary) {
    this.purpose = purpose;
    this.boundary = boundary;
  }

  long estimate() {
    return objectsLeft < 0 ? Estimate.GAVE_UP : Estimate.of(bytes, doubt);
  }

  @Override
  void add(long moreBytes) {
    bytes += moreBytes;
  }

  @Override
  void visit(@Nullable Object object) {
    if (object == null || --objectsLeft < 0) {
      return;
    }
    Shape shape = Shape.of(object);
    if (shape.isApplications()) {
      doubt(shape.doubt());
      return;
    }
    Boundary.Verdict verdict = boundary.meet(object, shape.signature(object));
    if (verdict == Boundary.Verdict.SKIP) {
      doubt(Doubt.SLIGHT);
    } else if (verdict == Boundary.Verdict.GIVE_UP || depth == MAX_DEPTH) {
      objectsLeft = -1;
    } else {
      depth++;
      shape.report(object, this);
      depth--;
    }
  }

  @Override
  void visitAll(@Nullable Object[] elements, int count, int total) {
    if (accepts(count < total ? Integer.MAX_VALUE : count)) {
      for (int i = 0; i < count; i++) {
        visit(elements[i]);
      }
    }
  }

  @Override
  boolean accepts(int elements) {
    if (elements > objectsLeft) {
      objectsLeft = -1;
    }
    return objectsLeft >= 0;
  }

  @Override
  boolean visitInPlace(List<?> list, int size) {
    try {
      for (int i = 0; i < size; i++) {
        visit(list.get(i));
      }
    } catch (RuntimeException changedMeanwhile) {
      objectsLeft = -1;
    }
    return true;
  }

  @Override
  boolean visitInPlace(Map<?, ?> map) {
    try {
      map.forEach(this);
    } catch (RuntimeException changedMeanwhile) {
      objectsLeft = -1;
    }
    return true;
  }

  /** Takes a map's entry. Failing ends the reading of a map that a race has tied into a loop. */
  @Override
  public void accept(@Nullable Object key, @Nullable Object value) {
    if (--objectsLeft < -4 * MAX_OBJECTS) {
      throw new ConcurrentModificationException();
    }
    visit(key);
    visit(value);
  }
}
