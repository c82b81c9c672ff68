package dev.larder.core.load;

import dev.larder.core.store.Failures;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Refreshes a batch key by key if {@code loadAll} fails or finds nothing. Many loaders were written
 * for single keys alone, and one bad key must not keep the others old.
 *
 * @param unimplemented is run when {@code loadAll} turns out not to be worth calling again
 */
record TolerantBatch<K, V>(
    BatchSource<K, V> source, List<Load<K, V>> loads, Endings<K, V> endings, Runnable unimplemented)
    implements BatchSource<K, V> {
  @Override
  public CompletableFuture<? extends @Nullable V> start(K key) {
    return source.start(key);
  }

  @Override
  public boolean keeps(V value) {
    return source.keeps(value);
  }

  @Override
  public Map<K, V> loadAll(List<K> keys) {
    Throwable failure = null;
    try {
      Map<K, V> values = source.loadAll(keys);
      if (!values.isEmpty()) {
        return values;
      }
    } catch (Throwable thrown) {
      failure = thrown;
    }
    boolean found = false;
    for (Load<K, V> load : loads) {
      found |= loadAlone(load);
    }
    if (!found) {
      Failures.rethrow(failure);
    } else if (failure == null || failure.getCause() instanceof UnsupportedOperationException) {
      unimplemented.run();
    }
    return Map.of();
  }

  /** Ends the load at once, since those after it may use its time up. Says if it found a value. */
  private boolean loadAlone(Load<K, V> load) {
    if (load.isDecided() || endings.giveUpIfOverdue(load)) {
      return false;
    }
    if (Thread.currentThread().isInterrupted()) {
      endings.skip(load, Outcome.withdrawn(null));
      return false;
    }
    try {
      V value = source.start(load.key()).join();
      endings.succeed(List.of(load), source, Collections.<@Nullable V>singletonList(value));
      return value != null;
    } catch (Throwable failure) {
      endings.fail(load, failure);
      return false;
    }
  }
}
