package dev.larder.core.load;

import dev.larder.core.store.Failures;
import java.util.HashMap;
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
    Map<K, V> values = loadEach();
    if (loads.stream().allMatch(Load::isDecided)) {
      // No key could be loaded, so this counts as a failed call.
      Failures.rethrow(failure);
    }
    if (!values.isEmpty()
        && (failure == null || failure.getCause() instanceof UnsupportedOperationException)) {
      unimplemented.run();
    }
    return values;
  }

  private Map<K, V> loadEach() {
    Map<K, V> values = new HashMap<>();
    for (Load<K, V> load : loads) {
      if (load.isDecided() || endings.giveUpIfOverdue(load)) {
        continue;
      }
      if (Thread.currentThread().isInterrupted()) {
        endings.skip(load, Outcome.withdrawn(null));
      } else {
        try {
          V value = source.start(load.key()).join();
          if (value != null) {
            values.put(load.key(), value);
          }
        } catch (Throwable failure) {
          endings.fail(load, failure);
        }
      }
    }
    return values;
  }
}
