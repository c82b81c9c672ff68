package dev.larder.spring;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A method with the arguments of one call, from which a key's value can be loaded. */
interface CachedMethod {
  /**
   * Calls the method. A blocking one gives a finished future.
   *
   * @param refreshing whether the caller has had its answer, and may be long gone
   */
  CompletableFuture<?> call(boolean refreshing) throws Exception;

  /** Returns whether the cache is to store a value that {@link #call} has just given. */
  default boolean admits(@Nullable Object value) {
    return true;
  }

  /** Returns whether the call, if it were made on this thread now, would have the same key. */
  default boolean hasSameKeyHere() {
    return true;
  }
}
