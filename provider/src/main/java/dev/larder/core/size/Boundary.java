package dev.larder.core.size;

/**
 * Tells a walk which of the objects that it meets are no part of what it measures.
 *
 * <p>Each object comes with a signature, which is the same every time that it is met and costs far
 * less than a first identity hash code. Many objects have the same one.
 */
public interface Boundary {
  /** Lets a walk count everything. */
  Boundary NONE = (object, signature) -> Verdict.COUNT;

  /** What a walk is to do with an object and all that lies behind it. */
  enum Verdict {
    COUNT,
    SKIP,
    GIVE_UP
  }

  /** Is asked before an object is counted. */
  Verdict meet(Object object, int signature);

  /** Hears from a full walk the bytes of an object and of all that was first found through it. */
  default void measured(Object object, int signature, long bytes) {}
}
