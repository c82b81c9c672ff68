package dev.larder.stress;

/** Chooses between the quick set of tests and that of the Maven profile {@code long}. */
public final class Effort {
  private Effort() {}

  public static <T> T quickOrLong(T quick, T thorough) {
    return Boolean.getBoolean("stress.long") ? thorough : quick;
  }
}
