package dev.larder.config;

/**
 * Follows the fields of one HOCON object, or the items of a list, to tell where a group of fields
 * should end.
 *
 * <p>The parser merges each dotted key into all those before it, which takes time in the square of
 * their number. Merging groups of about the square root of that number means the same, and is
 * quick.
 */
final class HoconFields {
  private static final int SMALLEST_GROUP = 32;

  private enum State {
    BETWEEN_FIELDS,
    IN_KEY,
    BEFORE_VALUE,
    IN_VALUE
  }

  private final boolean isList;
  private State state = State.BETWEEN_FIELDS;
  private int fields;
  private int fieldsInGroup;

  HoconFields(boolean isList) {
    this.isList = isList;
  }

  /** Notes part of a key or value, and returns whether a new group should start before it. */
  boolean token(boolean isInclude) {
    if (state == State.BEFORE_VALUE) {
      state = State.IN_VALUE;
    }
    if (state != State.BETWEEN_FIELDS || isList) {
      return false;
    }
    state = isInclude ? State.IN_VALUE : State.IN_KEY;
    if (fieldsInGroup++ <= Math.max(SMALLEST_GROUP, Math.sqrt(fields++))) {
      return false;
    }
    fieldsInGroup = 1;
    return true;
  }

  void separator() {
    if (state == State.IN_KEY) {
      state = State.BEFORE_VALUE;
    }
  }

  void bracket() {
    state = State.IN_VALUE;
  }

  /** Notes a comma or a line's end, neither of which ends a field that has no value yet. */
  void boundary() {
    if (state == State.IN_VALUE) {
      state = State.BETWEEN_FIELDS;
    }
  }

  boolean isInKey() {
    return state == State.IN_KEY;
  }

  boolean isInFieldValue() {
    return !isList && state == State.IN_VALUE;
  }

  boolean isEmpty() {
    return fields == 0;
  }
}
