package dev.larder.core.load;

import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A cache's load path, as the frameworks' faces use it. They get it by {@code unwrap}. */
public interface Loading<K, V> {
  /**
   * Looks a key up and counts a hit or a miss. It never loads, but starts a refresh that is due.
   */
  @Nullable V find(K key, @Nullable Source<K, V> source);

  /** Waits for the one load of a key that was missed, from a blocking source. Counts no miss. */
  @Nullable V load(K key, Source<K, V> source);

  /**
   * Like {@link #load} without blocking, not even for a second level. Completing or cancelling the
   * future takes this caller off the load, and affects no other.
   */
  CompletableFuture<@Nullable V> loadAsync(K key, Source<K, V> source);

  /** Is {@link #find} and, after a miss, {@link #loadAsync}, all without blocking. */
  CompletableFuture<@Nullable V> getAsync(K key, Source<K, V> source);

  /** Keeps the loads under way for the chosen keys from storing their values. */
  void outdateLoads(Predicate<? super K> chosen);

  LoadCounts loadCounts();
}
