package dev.larder.jcache.management;

import dev.larder.core.store.Counter;
import dev.larder.core.time.Time;
import java.util.concurrent.atomic.LongAdder;

/**
 * The mean time of one kind of call. Two clock reads cost several times what a hit does, so after
 * the first few calls only those are timed that follow a {@link Counter}'s milestone, each standing
 * for the calls passed over. Threads race for the flags, which only changes the sample.
 */
final class Stopwatch {
  static final long NOT_TIMED = 0;

  private static final int TIMED_AT_FIRST = 64;

  private final Time time;
  private final LongAdder nanos = new LongAdder();
  private final LongAdder calls = new LongAdder();
  private boolean sampling;
  private boolean armed;

  Stopwatch(Time time) {
    this.time = time;
  }

  /** Has the next call timed, or no longer. */
  void setArmed(boolean armed) {
    this.armed = armed;
  }

  boolean isArmed() {
    return armed;
  }

  long start() {
    return armed ? time.now() : NOT_TIMED;
  }

  /** Ends a call that did the work of {@code count}. */
  void stop(long started, int count) {
    if (started != NOT_TIMED && count > 0) {
      record(time.now() - started, count);
    }
  }

  private void record(long elapsed, int count) {
    long standsFor = sampling ? Counter.COUNTS_PER_MILESTONE : 1;
    nanos.add(elapsed * standsFor);
    calls.add(count * standsFor);
    if (sampling || calls.sum() >= TIMED_AT_FIRST) {
      sampling = true;
      armed = false;
    }
  }

  float meanMicros() {
    long count = calls.sum();
    return count == 0 ? 0 : (float) (nanos.sum() / 1000.0 / count);
  }

  void reset() {
    nanos.reset();
    calls.reset();
    sampling = false;
  }
}
