package dev.larder.spring;

import java.util.concurrent.CompletionException;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;

/**
 * Takes a method's exception through the cache to all who waited. Spring must be able to tell it
 * from a failure of the cache, which goes to the application's {@code CacheErrorHandler}.
 */
final class MethodFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Throwable asThrown;

  private MethodFailure(Throwable asThrown, Throwable original) {
    super(original.toString(), original, false, false);
    this.asThrown = asThrown;
  }

  /** An {@link Error} stays what it is, so that the cache never hides one behind a stale value. */
  static Throwable of(Throwable thrown) {
    Throwable original = originalOf(thrown);
    return original instanceof Error ? original : new MethodFailure(thrown, original);
  }

  /** Returns what the method threw, since Spring unwraps nothing that arrives in a future. */
  static Throwable originalOf(Throwable failure) {
    if (failure instanceof ThrowableWrapper wrapper) {
      return wrapper.getOriginal();
    }
    Throwable cause = failure.getCause();
    boolean wraps = failure instanceof MethodFailure || failure instanceof CompletionException;
    return wraps && cause != null ? originalOf(cause) : failure;
  }

  /** Returns the exception in the wrapper that Spring's aspect gave it and will take off again. */
  Throwable asThrown() {
    return asThrown;
  }
}
