package dev.larder.core.memory;

import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one cache has to say about its memory. Each thing is said once. */
final class MemoryWarnings {
  private static final String TOO_HEAVY =
      "Cache '%s' did not keep an entry that is heavier than all that it may hold (%s). Raise its"
          + " max-bytes or larder.budget, or cache smaller values.";
  private static final String TOO_LARGE_TO_COPY =
      "Cache '%s' did not keep an array whose copy would take more than its share of the heap (%s)."
          + " Store by reference, or cache smaller values.";
  private static final String GREW =
      "Cache '%s' had to correct its estimates: entries weigh more than when they were stored."
          + " Larder keeps weighing them again, and evicts to make up for it.";
  private static final String HIDDEN =
      "Cache '%s' had to correct its estimates: by the collector's figures, each entry keeps about"
          + " %s alive that Larder cannot see, and is charged that too. A Weigher would be exact.";
  private static final String CUT =
      "Cache '%s' is kept to %s, which is less than its own bound, while the heap is nearly full.";
  private static final String FAILED = "Cache '%s' failed to evict or to weigh an entry again.";

  private final String cache;
  private volatile List<String> said = List.of();
  private long growth;

  MemoryWarnings(String cache) {
    this.cache = cache;
  }

  void tooHeavy(long bound) {
    say(TOO_HEAVY, bound, null);
  }

  void tooLargeToCopy(long share) {
    say(TOO_LARGE_TO_COPY, share, null);
  }

  void weightsChanged(long by, long bound) {
    if (addGrowth(by) > bound / 4) {
      say(GREW, 0, null);
    }
  }

  private synchronized long addGrowth(long bytes) {
    growth = Math.max(0, growth + bytes);
    return growth;
  }

  void memoryIsHidden(long bytesEach) {
    say(HIDDEN, bytesEach, null);
  }

  void boundIsCut(long bytes) {
    say(CUT, bytes, null);
  }

  void choresFailed(RuntimeException cause) {
    say(FAILED, 0, cause);
  }

  private void say(String template, long bytes, @Nullable Throwable cause) {
    if (!said.contains(template) && takeTurn(template)) {
      String message = String.format(Locale.ROOT, template, cache, inWords(bytes));
      System.getLogger(Footprint.class.getName()).log(Level.WARNING, message, cause);
    }
  }

  private synchronized boolean takeTurn(String template) {
    List<String> before = said;
    said = Stream.concat(before.stream(), Stream.of(template)).distinct().toList();
    return said.size() > before.size();
  }

  private static String inWords(long bytes) {
    if (bytes >= 10 << 20) {
      return (bytes >> 20) + " MB";
    }
    return bytes >= 10 << 10 ? (bytes >> 10) + " KB" : bytes + " bytes";
  }
}
