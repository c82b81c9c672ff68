package dev.larder.core.store;

import org.jspecify.annotations.Nullable;

/** Lets a series of callbacks run to its end, and only then fail. */
public final class Failures {
  /** A callback that fails for each of a million entries must not keep a million stack traces. */
  private static final int MAX_SUPPRESSED = 8;

  private Failures() {}

  /** Returns the earlier failure with the later one attached, or the later one if it is first. */
  @SuppressWarnings("ReferenceEquality") // A throwable may not suppress itself.
  public static Throwable merge(@Nullable Throwable earlier, Throwable later) {
    if (earlier == null) {
      return later;
    }
    if (earlier != later && earlier.getSuppressed().length < MAX_SUPPRESSED) {
      earlier.addSuppressed(later);
    }
    return earlier;
  }

  /** Throws the failure, if there is one, just as the callback threw it. */
  @SuppressWarnings("unchecked")
  public static <T extends Throwable> void rethrow(@Nullable Throwable failure) throws T {
    if (failure != null) {
      throw (T) failure;
    }
  }
}
