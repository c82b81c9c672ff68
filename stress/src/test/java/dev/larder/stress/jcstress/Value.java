package dev.larder.stress.jcstress;

/** Its field is not final, so a reader could see it unset if the cache published it unsafely. */
final class Value {
  static final int ABSENT = 0;
  static final int UNSET = -1;

  private int number;

  Value(int number) {
    this.number = number;
  }

  static int numberOf(Value value) {
    if (value == null) {
      return ABSENT;
    }
    int number = value.number;
    return number == 0 ? UNSET : number;
  }
}
