package dev.larder.examples.replay.trace;

import dev.larder.examples.replay.workload.Workload;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The start of a generated workload. */
public final class GeneratedTrace implements Trace {
  private final Workload workload;
  private final LongSupplier keys;
  private final long length;
  private long position;

  /** Makes a trace of {@code length} requests. */
  public GeneratedTrace(Workload workload, long length, long seed) {
    this.workload = workload;
    this.keys = workload.keys(seed);
    this.length = length;
  }

  @Override
  public String name() {
    return "Generated workload '" + workload + "'";
  }

  @Override
  public @Nullable String next() {
    if (position == length) {
      return null;
    }
    position++;
    return Long.toString(keys.getAsLong());
  }

  @Override
  public OptionalDouble progress() {
    return OptionalDouble.of((double) position / length);
  }
}
