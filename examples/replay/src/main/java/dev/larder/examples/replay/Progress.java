package dev.larder.examples.replay;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Says how far a long replay has come: on one line in a terminal, and now and then in a log. */
final class Progress implements AutoCloseable {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long TERMINAL_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long LOG_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final PrintWriter out;
  private final boolean isTerminal;
  private final LongSupplier nanoClock;
  private long due;
  private int shownLength;

  Progress(PrintWriter out, boolean isTerminal, LongSupplier nanoClock) {
    this.out = out;
    this.isTerminal = isTerminal;
    this.nanoClock = nanoClock;
    due = nanoClock.getAsLong() + QUIET_NANOS;
  }

  void update(long requests, OptionalDouble share) {
    long now = nanoClock.getAsLong();
    if (now - due < 0) {
      return;
    }
    due = now + (isTerminal ? TERMINAL_NANOS : LOG_NANOS);
    String text = String.format(Locale.ROOT, "Replayed %,d requests", requests);
    if (share.isPresent()) {
      text += " (" + (int) (100 * share.getAsDouble()) + " %)";
    }
    if (isTerminal) {
      out.print("\r" + text);
      shownLength = text.length();
    } else {
      out.println(text);
    }
    out.flush();
  }

  @Override
  public void close() {
    if (shownLength > 0) {
      out.print("\r" + " ".repeat(shownLength) + "\r");
      out.flush();
    }
  }
}
