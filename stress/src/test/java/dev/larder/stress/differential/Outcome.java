package dev.larder.stress.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that one step shows. Where JCache leaves an order open, it is by key. */
final class Outcome {
  /** Stands for the key, in the result of an operation that fails as a whole. */
  static final int WHOLE = -1;

  final Map<Integer, String> results = new TreeMap<>();
  final Map<Integer, Integer> loaded = new TreeMap<>();
  final List<String> loaderCalls = new ArrayList<>();
  final List<String> writerCalls = new ArrayList<>();
  final List<Heard> events = new ArrayList<>();
  final List<Integer> keysAfter = new ArrayList<>();
  long hits;
  long misses;
  long puts;
  long removals;
  long evictions;

  static String threw(Class<?> exception) {
    return "threw " + exception.getSimpleName();
  }

  /** Leaves out the events, which may come later. */
  @Override
  public String toString() {
    return String.join(
        "\n",
        "results " + results,
        "loader " + loaderCalls.stream().sorted().toList(),
        "writer " + writerCalls.stream().sorted().toList(),
        "keys after " + keysAfter,
        "hits " + hits + ", misses " + misses + ", puts " + puts,
        "removals " + removals + ", evictions " + evictions);
  }
}
