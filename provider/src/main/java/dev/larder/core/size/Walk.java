package dev.larder.core.size;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One measurement of an object graph, as the {@link Shape}s of its objects see it. */
abstract sealed class Walk permits QuickWalk, FullWalk {
  Purpose purpose = Purpose.GRAPH;
  Doubt doubt = Doubt.NONE;

  /** Counts memory that belongs to the object being measured and refers to nothing more. */
  abstract void add(long bytes);

  abstract void visit(@Nullable Object object);

  /** Visits the first {@code count} elements, which stand for {@code total}. */
  abstract void visitAll(@Nullable Object[] elements, int count, int total);

  /** Tells whether a collection of this size is worth reading. If not, the walk has given up. */
  abstract boolean accepts(int elements);

  /** Visits a list by index, or returns false if the walk wants a copy of its elements. */
  abstract boolean visitInPlace(List<?> list, int size);

  /** Visits a map that takes no lock to do so, or returns false if the walk wants a copy. */
  abstract boolean visitInPlace(Map<?, ?> map);

  final void visitAll(@Nullable Object[] elements) {
    visitAll(elements, elements.length, elements.length);
  }

  /** Counts one allocation, which may be large enough for the collector to round it up. */
  final void addBlock(long bytes) {
    add(purpose == Purpose.ENTRY ? Regions.occupiedBy(bytes) : bytes);
  }

  final void doubt(Doubt more) {
    if (more != doubt && more.exceeds(doubt)) {
      doubt = more;
    }
  }
}
