package dev.larder.core.engine;

import dev.larder.core.expiry.Timing;
import dev.larder.core.load.BatchSource;
import dev.larder.core.load.Loading;
import dev.larder.core.load.Source;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a face needs of its {@code LruCache} beyond the public methods. */
public interface Entries<K, V> extends Loading<K, V> {
  /** Like {@link #find} for each key, with the values of the hits. */
  Map<K, V> findAll(List<K> keys);

  /** Reads for an iterator: a hit and an access, but no change of recency. */
  @Nullable V visit(K key);

  boolean contains(K key);

  /** Returns the keys in their stored form. Some may have no live entry. */
  Iterator<K> keys();

  /** Loads keys in one call to the source, and with {@code replace} those that have a value too. */
  Map<K, V> loadAll(List<K> keys, BatchSource<K, V> source, boolean replace);

  /**
   * Like {@link #loadAsync}, for a caller that may block: a load of its own starts on this thread,
   * unless its source {@code blocks} and there is a {@code load-timeout}.
   */
  CompletableFuture<@Nullable V> loadOrJoin(K key, Source<K, V> source, boolean blocks);

  /** Returns what will come of the key's load, or null if none is under way. */
  @Nullable CompletableFuture<@Nullable V> pending(K key);

  /** Returns the keys whose loads are under way, in their stored form. */
  List<K> pendingKeys();

  void put(K key, V value);

  /** Runs an operation while its key is held. */
  <R> @Nullable R update(K key, Intent intent, Operation<K, V, R> operation);

  /**
   * Runs an operation for each key, so that the writer gets one call.
   *
   * @param survivable tells the failures that do not stop the work, but are thrown at its end
   */
  void updateAll(
      List<K> keys, Intent intent, Operation<K, V, ?> operation, Predicate<Throwable> survivable);

  /** Removes every entry through the writer and the observer, whatever its key has become. */
  void removeAll(Predicate<Throwable> survivable);

  /** Removes the chosen keys, with their loads and their expired values. */
  void removeIf(Predicate<? super K> chosen);

  /** Empties every level, and tells neither the writer nor the observer's listeners. */
  void clear();

  Timing timing();

  /**
   * Changes the length of the limits after write and after access, for the present entries too.
   *
   * @throws IllegalStateException if the cache has a second level
   * @throws IllegalArgumentException if a limit is added or taken away
   */
  void changeLifetimes(UnaryOperator<Timing> change);

  Room<K, V> room();

  /** As {@link Storage#unsupportedKeys}. */
  long unsupportedKeys();

  /** Lets go of everything, and with {@code destroy} also of what would outlive the process. */
  void close(boolean destroy);
}
