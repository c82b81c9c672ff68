package dev.larder.copy;

import org.jspecify.annotations.Nullable;

/** How to copy the instances of one class without serializing them. */
abstract class Recipe {
  /** No instance can change, and none refers to anything that can. */
  static final Recipe IMMUTABLE =
      new Recipe() {
        @Override
        Object copy(Object original, Graph graph) {
          return original;
        }
      };

  /** Only serialization itself can tell what serialization gives. */
  static final Recipe NONE =
      new Recipe() {
        @Override
        Object copy(Object original, Graph graph) {
          return graph.end(graph.begin(original, null), graph.serialize(original));
        }
      };

  /**
   * Copies an object that the graph has not met before. A recipe that makes a {@link Recording} is
   * later given that in place of an original.
   */
  abstract Object copy(Object original, Graph graph);

  /** For a mutable object that refers to no other. */
  abstract static class Leaf extends Recipe {
    abstract Object duplicate(Object original);

    @Override
    final Object copy(Object original, Graph graph) {
      Object copy = duplicate(original);
      return graph.end(graph.begin(original, copy), copy);
    }
  }

  /** For an object that exists before its parts do, and so can be in a cycle or be filled later. */
  abstract static class Filled extends Recipe {
    abstract Object create(Object original, Graph graph);

    abstract void fill(Object original, Object copy, Graph graph);

    /** Tells whether an instance is immutable whenever its parts are. */
    boolean isReadOnly() {
      return false;
    }

    @Override
    final Object copy(Object original, Graph graph) {
      Object copy = create(original, graph);
      int place = graph.begin(original, copy);
      if (!graph.descend()) {
        graph.postpone(this, original, copy);
        return graph.end(place, copy);
      }
      int copiesBefore = graph.copies();
      fill(original, copy, graph);
      graph.ascend();
      boolean isImmutable =
          graph.copies() == copiesBefore && isReadOnly() && !(original instanceof Recording);
      return graph.end(place, isImmutable ? original : copy);
    }
  }

  /** For an object that is made from its finished parts. */
  abstract static class Assembled extends Recipe {
    /** Returns the copy, or null if it cannot be sure to match serialization. */
    abstract @Nullable Object assemble(Object original, Graph graph);

    @Override
    final Object copy(Object original, Graph graph) {
      if (!graph.descend()) {
        return graph.abandon(original);
      }
      int place = graph.begin(original, null);
      Object copy = assemble(original, graph);
      graph.ascend();
      return copy == null ? graph.abandon(original) : graph.end(place, copy);
    }
  }
}
