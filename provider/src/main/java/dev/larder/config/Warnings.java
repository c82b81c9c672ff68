package dev.larder.config;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What is to be said at the start. One problem is one warning, however many places have it. */
final class Warnings {
  private final Map<String, Set<String>> placesByProblem = new LinkedHashMap<>();

  void add(String where, String problem) {
    placesByProblem.computeIfAbsent(problem, first -> new LinkedHashSet<>()).add(where);
  }

  void addAll(Warnings others) {
    others.placesByProblem.forEach(
        (problem, places) -> places.forEach(where -> add(where, problem)));
  }

  List<String> toList() {
    return placesByProblem.entrySet().stream()
        .map(each -> Secrets.hideInText(describe(each.getValue()) + ": " + each.getKey()))
        .toList();
  }

  private static String describe(Set<String> places) {
    String first = places.iterator().next();
    return places.size() == 1 ? first : "%s (and %d more)".formatted(first, places.size() - 1);
  }
}
