package dev.larder.stress.differential;

import java.util.ArrayList;
import java.util.List;

/** One cell of the matrix of configurations. */
record Setup(
    boolean byValue,
    Lifetimes expiry,
    boolean readThrough,
    boolean writeThrough,
    Hearing listener) {
  /** JCache's own policies with a duration of a day, or one that answers as each step says. */
  enum Lifetimes {
    ETERNAL,
    CREATED,
    ACCESSED,
    MODIFIED,
    TOUCHED,
    SCRIPTED
  }

  enum Hearing {
    NONE,
    SYNCHRONOUS,
    FILTERED_WITHOUT_OLD_VALUES,
    ASYNCHRONOUS
  }

  static List<Setup> matrix() {
    List<Setup> setups = new ArrayList<>();
    for (Lifetimes expiry : Lifetimes.values()) {
      for (Hearing listener : Hearing.values()) {
        for (int bits = 0; bits < 8; bits++) {
          setups.add(new Setup((bits & 1) > 0, expiry, (bits & 2) > 0, (bits & 4) > 0, listener));
        }
      }
    }
    return setups;
  }
}
