package dev.larder.core.load;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a missing or old value comes from. Each face describes its kind of loader by one. */
public interface Source<K, V> {
  /** Returns the source that calls a blocking function. */
  static <K, V> Source<K, V> of(Function<? super K, ? extends @Nullable V> loader) {
    return key -> CompletableFuture.<@Nullable V>completedFuture(loader.apply(key));
  }

  /** Returns the source that calls a function which returns without waiting for the value. */
  static <K, V> Source<K, V> ofAsync(
      Function<? super K, ? extends CompletableFuture<? extends @Nullable V>> loader) {
    return loader::apply;
  }

  /**
   * Loads a key, with null for no value. A blocking source returns a finished future. Whatever it
   * throws or fails with reaches the callers as it is. A future that is given up is cancelled.
   */
  CompletableFuture<? extends @Nullable V> start(K key);

  /** Whether a loaded value is to be stored. If not, its callers all get this very object. */
  default boolean keeps(V value) {
    return true;
  }

  /** Whether storing a value counts as a put, for the statistics and the cache's writer. */
  default boolean puts() {
    return false;
  }

  /**
   * Returns this source for use on another thread. It is asked on the caller's thread, and so can
   * take the caller's context along.
   */
  default Source<K, V> detached() {
    return this;
  }

  /** Like {@link #detached}, for a refresh, which no caller waits for. */
  default Source<K, V> forRefresh() {
    return detached();
  }
}
