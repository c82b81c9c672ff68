package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Asks a key's own {@code equals} what counts in it, by changing copies of it a part at a time. */
final class Probe {
  private final KeyShape shape;
  private final Object key;
  private final @Nullable Object[] values;

  private Probe(KeyShape shape, Object key) {
    this.shape = shape;
    this.key = key;
    this.values = shape.read(key);
  }

  /**
   * Returns a key's parts, with blanks for those that do not count in this instance, such as a name
   * that is compared only while the id is null.
   *
   * @throws Refusal if a key with other parts turns out to be equal
   */
  static @Nullable Object[] significantParts(KeyShape shape, Object key) {
    Probe probe = new Probe(shape, key);
    if (!shape.everyPartCounts) {
      probe.simplify();
    }
    if (shape.mayCompareAcross) {
      probe.refuseInterchangeableParts();
    }
    if (shape.doubtful) {
      probe.refuseEqualNeighbours();
    }
    // What a member of a family computes must follow from the parts that are left.
    return shape.isInFamily() ? shape.read(shape.create(probe.values, 0)) : probe.values;
  }

  private void simplify() {
    for (int i = 0; i < values.length; i++) {
      Part part = shape.parts.get(i);
      // A lone reference must count, and blanking it would often only make equals throw.
      boolean mayNotCount = values.length > 1 || part.blank() != null || shape.doubtful;
      if (mayNotCount && isChangeable(i) && isEqualWith(i, part.blank())) {
        values[i] = part.blank();
      } else if (shape.doubtful
          && values[i] instanceof BigDecimal number
          && isEqualWith(i, number.stripTrailingZeros())) {
        values[i] = number.stripTrailingZeros();
      }
    }
  }

  /** Catches the unordered pair, whose {@code equals} compares each field with both. */
  private void refuseInterchangeableParts() {
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < i; j++) {
        Part one = shape.parts.get(j);
        Part other = shape.parts.get(i);
        if (one.type().equals(other.type())
            && one.field() != null
            && other.field() != null
            && !Objects.deepEquals(values[i], values[j])) {
          @Nullable Object[] swapped = values.clone();
          swapped[i] = values[j];
          swapped[j] = values[i];
          if (isEqualWith(swapped)) {
            throw refusal("lets %s and %s change places".formatted(one.name(), other.name()));
          }
        }
      }
    }
  }

  private void refuseEqualNeighbours() {
    for (int i = 0; i < values.length; i++) {
      int position = i;
      Part part = shape.parts.get(i);
      if (isChangeable(i)
          && Neighbours.of(values[i])
              .map(near -> Conversions.convert(near, part.declaredType()))
              .anyMatch(near -> isEqualWith(position, near))) {
        throw refusal("takes different values of " + part.name() + " for equal");
      }
    }
  }

  private boolean isChangeable(int position) {
    Part part = shape.parts.get(position);
    return part.field() != null && !Objects.equals(values[position], part.blank());
  }

  private boolean isEqualWith(int position, @Nullable Object value) {
    @Nullable Object[] changed = values.clone();
    changed[position] = value;
    return isEqualWith(changed);
  }

  private boolean isEqualWith(@Nullable Object[] changed) {
    // With the key's own arrays, a flag that chooses between identity and content would not count.
    for (int i = 0; i < changed.length; i++) {
      changed[i] = copyIfArray(changed[i]);
    }
    return Keys.isSameOnTrial(
        key, () -> shape.create(changed, shape.storesHash() ? key.hashCode() : 0));
  }

  private Refusal refusal(String finding) {
    return new Refusal("the equals method of " + shape.type.getName() + ' ' + finding);
  }

  private static @Nullable Object copyIfArray(@Nullable Object part) {
    if (part == null || !part.getClass().isArray()) {
      return part;
    }
    int length = Array.getLength(part);
    Object copy = Array.newInstance(part.getClass().getComponentType(), length);
    System.arraycopy(part, 0, copy, 0, length);
    return copy;
  }
}
