package dev.larder.core.size;

/** How far an estimate may fall short of what an object really keeps alive. Ordered by degree. */
public enum Doubt {
  /** Every byte was seen. */
  NONE,

  /** Something was left out that is nearly always small or shared, such as spare capacity. */
  SLIGHT,

  /** The walk met a field that it cannot read, or a view of something that it cannot reach. */
  BLIND;

  /** Tells whether this is the greater doubt of the two. */
  public boolean exceeds(Doubt other) {
    return compareTo(other) > 0;
  }
}
