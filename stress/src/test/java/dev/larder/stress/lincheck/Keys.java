package dev.larder.stress.lincheck;

import java.util.List;

/** The keys that the operations choose from. They share a hash code, and so a bucket. */
final class Keys {
  static final String RANGE = "0:1";
  static final List<String> ALL = List.of("Aa", "BB");

  private Keys() {}

  static String of(int index) {
    return ALL.get(index);
  }
}
