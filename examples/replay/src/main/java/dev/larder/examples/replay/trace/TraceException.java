package dev.larder.examples.replay.trace;

/** A trace cannot be read. The message is one line that names the trace and the cause. */
public final class TraceException extends Exception {
  private static final long serialVersionUID = 1;

  TraceException(String trace, String reason) {
    super("cannot read " + trace + ": " + reason);
  }
}
