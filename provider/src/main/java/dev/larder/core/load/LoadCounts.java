package dev.larder.core.load;

import java.util.concurrent.atomic.LongAdder;

/** What came of a cache's loads. They are slow enough to be counted always. */
public final class LoadCounts {
  final LongAdder calls = new LongAdder();
  final LongAdder failures = new LongAdder();
  final LongAdder nanos = new LongAdder();
  final LongAdder staleAnswers = new LongAdder();
  final LongAdder refreshes = new LongAdder();
  final LongAdder refreshFailures = new LongAdder();

  LoadCounts() {}

  /** Returns the calls to a source, for one key or many, failed ones included. */
  public long calls() {
    return calls.sum();
  }

  public long failures() {
    return failures.sum();
  }

  public long totalNanos() {
    return nanos.sum();
  }

  /** Returns how many callers were given an expired value because the source was failing. */
  public long staleAnswers() {
    return staleAnswers.sum();
  }

  /** Returns how many keys were refreshed in the background, failed ones included. */
  public long refreshes() {
    return refreshes.sum();
  }

  public long refreshFailures() {
    return refreshFailures.sum();
  }
}
