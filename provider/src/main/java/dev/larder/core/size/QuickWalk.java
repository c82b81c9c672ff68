package dev.larder.core.size;

import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Measures a small graph as if it were a tree. It remembers no object, so it allocates nothing and
 * hashes nothing, and an object that is met twice counts twice. It gives up on a graph that is deep
 * or large, which takes care of cycles.
 *
 * <p>Instances are lent from a pool, where a thread nearly always finds the same one. A thread
 * local would keep Larder's class loader alive, and would be new for each virtual thread.
 */
final class QuickWalk extends Walk implements BiConsumer<@Nullable Object, @Nullable Object> {
  private static final int MAX_OBJECTS = 512;
  private static final int MAX_DEPTH = 12;

  private static final int POOL_SIZE =
      Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 8;
  private static final int INTS_PER_CACHE_LINE = 16;
  private static final @Nullable QuickWalk[] POOL = new QuickWalk[POOL_SIZE];
  private static final AtomicIntegerArray LENT =
      new AtomicIntegerArray(POOL_SIZE * INTS_PER_CACHE_LINE);
  private static final int NOT_POOLED = -1;

  private final int place;
  private Boundary boundary = Boundary.NONE;
  private long bytes;
  private int objectsLeft;
  private int depth;

  private QuickWalk(int place) {
    this.place = place;
  }

  /** Lends a walk, which must be given back. */
  @SuppressWarnings("deprecation") // Thread.threadId came with Java 19.
  static QuickWalk borrow(Purpose purpose, Boundary boundary) {
    int place = (int) Thread.currentThread().getId() & (POOL_SIZE - 1);
    QuickWalk walk;
    if (LENT.compareAndSet(place * INTS_PER_CACHE_LINE, 0, 1)) {
      walk = POOL[place];
      if (walk == null) {
        walk = new QuickWalk(place);
        POOL[place] = walk;
      }
    } else {
      walk = new QuickWalk(NOT_POOLED);
    }
    walk.purpose = purpose;
    walk.doubt = Doubt.NONE;
    walk.boundary = boundary;
    walk.bytes = 0;
    walk.objectsLeft = MAX_OBJECTS;
    walk.depth = 0;
    return walk;
  }

  void giveBack() {
    boundary = Boundary.NONE;
    if (place != NOT_POOLED) {
      LENT.setRelease(place * INTS_PER_CACHE_LINE, 0);
    }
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
