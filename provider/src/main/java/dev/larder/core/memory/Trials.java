package dev.larder.core.memory;

import java.util.Comparator;
import java.util.List;

/**
 * Chooses which caches to try for hidden memory. Those that a walk is blind to are tried together
 * and share the blame. Others are tried one at a time, while the rest of the suspects stand still.
 */
final class Trials {
  private static final Comparator<Suspicion> LIKELIEST =
      Comparator.comparingInt(Suspicion::acquittals)
          .thenComparing(Suspicion::isLikely, Comparator.reverseOrder())
          .thenComparing(Suspicion::isBeingWritten, Comparator.reverseOrder())
          .thenComparing(Suspicion::intervalsOfGrowth, Comparator.reverseOrder());

  private boolean isLikely;

  /**
   * Acts on a reading, which all suspicions have observed.
   *
   * @return whether a trial is under way that may well explain a full heap
   */
  boolean review(List<Suspicion> all, HeapReading heap, long now) {
    long hidden = all.stream().mapToLong(Suspicion::hiddenBytes).sum();
    boolean wasOpen = all.stream().anyMatch(Suspicion::isOnTrial);
    for (Suspicion suspicion : all) {
      suspicion.relent(hidden, now);
      suspicion.judge(heap, now);
    }
    boolean isOpen = all.stream().anyMatch(Suspicion::isOnTrial);
    if (!isOpen) {
      all.forEach(suspicion -> suspicion.hold(false));
    }
    List<Suspicion> suspects =
        all.stream()
            .filter(suspicion -> !suspicion.isOnTrial() && suspicion.deservesATrial(heap))
            .sorted(LIKELIEST)
            .toList();
    // A verdict changes what is unexplained, which only the next reading shows.
    if (!isOpen && !wasOpen && !suspects.isEmpty()) {
      start(all, suspects, now);
      isOpen = true;
    }
    suspects.stream()
        .filter(suspect -> !suspect.isOnTrial())
        .forEach(suspect -> suspect.hold(true));
    return isOpen && isLikely;
  }

  private void start(List<Suspicion> all, List<Suspicion> suspects, long now) {
    int fewestAcquittals = suspects.get(0).acquittals();
    List<Suspicion> blind =
        suspects.stream()
            .filter(suspect -> suspect.isBlind() && suspect.acquittals() == fewestAcquittals)
            .toList();
    List<Suspicion> tried = blind.isEmpty() ? suspects.subList(0, 1) : blind;
    isLikely = tried.stream().anyMatch(Suspicion::isLikely);
    long explained = 0;
    for (Suspicion suspect : tried) {
      explained += suspect.startTrial(tried.size(), now);
    }
    for (Suspicion suspicion : all) {
      suspicion.explained(explained);
    }
  }
}
