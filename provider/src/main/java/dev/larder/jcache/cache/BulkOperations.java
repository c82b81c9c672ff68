package dev.larder.jcache.cache;

import static java.util.Objects.requireNonNull;

import dev.larder.core.store.Failures;
import dev.larder.jcache.integration.Loading;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.cache.event.CacheEntryListenerException;
import org.jspecify.annotations.Nullable;

/** The operations on many keys. Each checks all its arguments before it changes anything. */
final class BulkOperations<K, V> {
  /** Removing everything goes in steps of this many keys, to hold only so many at once. */
  private static final int REMOVAL_STEP = 4096;

  private final Parts<K, V> parts;
  private final Storage<K, V> storage;
  private final Pipeline<K, V> pipeline;
  private final Reader<K, V> reader;
  private final Traffic traffic;
  private final EntryTypes<K, V> types;

  BulkOperations(
      Parts<K, V> parts,
      Storage<K, V> storage,
      Pipeline<K, V> pipeline,
      Reader<K, V> reader,
      Traffic traffic,
      EntryTypes<K, V> types) {
    this.parts = parts;
    this.storage = storage;
    this.pipeline = pipeline;
    this.reader = reader;
    this.traffic = traffic;
    this.types = types;
  }

  static <K> List<K> checkedCopy(Collection<? extends K> keys) {
    List<K> copy = new ArrayList<>(requireNonNull(keys, "keys"));
    copy.forEach(key -> requireNonNull(key, "key"));
    return copy;
  }

  Map<K, V> getAll(List<K> keys) {
    long started = parts.statistics().startGet();
    Map<K, V> values = new HashMap<>();
    List<K> missed = new ArrayList<>();
    @Nullable Object[] contents = storage.readAll(keys);
    for (int i = 0; i < contents.length; i++) {
      K key = keys.get(i);
      int hashCode = key.hashCode();
      V value = reader.valueOf(key, hashCode, contents[i]);
      traffic.get(hashCode, value != null);
      if (value == null) {
        missed.add(key);
      } else {
        values.put(key, value);
      }
    }
    parts.statistics().endGet(started, keys.size());
    Loading<K, V> readThrough = parts.readThrough();
    if (readThrough != null && !missed.isEmpty()) {
      pipeline.runAll(
          missed,
          /* overwrites= */ false,
          batch -> {
            load(readThrough, batch, false);
            for (Mutation<K, V> mutation : batch) {
              mutation.access();
              V value = mutation.exists() ? mutation.current() : mutation.value;
              if (value != null) {
                values.put(mutation.key(), value);
              }
            }
          });
    }
    return values;
  }

  void loadAll(Loading<K, V> loading, List<K> keys, boolean replace) {
    pipeline.runAll(keys, /* overwrites= */ false, batch -> load(loading, batch, replace));
  }

  private void load(Loading<K, V> loading, List<Mutation<K, V>> batch, boolean replace) {
    List<Mutation<K, V>> wanted = new ArrayList<>(batch);
    wanted.removeIf(mutation -> mutation.exists() && !replace);
    if (wanted.isEmpty()) {
      return;
    }
    List<K> keys = new ArrayList<>(wanted.size());
    wanted.forEach(mutation -> keys.add(mutation.key()));
    Map<K, V> loaded = loading.loadAll(keys);
    for (Mutation<K, V> mutation : wanted) {
      V value = loaded.get(mutation.key());
      if (value != null) {
        types.check(mutation.key(), value);
        mutation.load(value);
      }
    }
  }

  void putAll(Map<? extends K, ? extends V> map) {
    long started = parts.statistics().startPut();
    requireNonNull(map, "map").forEach(types::check);
    Map<K, V> entries = new LinkedHashMap<>(map);
    inBatches(
        new ArrayList<>(entries.keySet()),
        /* overwrites= */ true,
        mutation -> mutation.put(requireNonNull(entries.get(mutation.key()))));
    parts.statistics().endPut(started, entries.size());
  }

  void removeAll(List<K> keys) {
    remove(keys, Mutation::remove);
  }

  /** Keys that are being loaded are waited for, so that no load leaves a stale value behind. */
  void removeAll() {
    Throwable failure = null;
    for (Iterator<K> stored = storage.keys(); stored.hasNext(); ) {
      List<K> keys = new ArrayList<>();
      while (stored.hasNext() && keys.size() < REMOVAL_STEP) {
        keys.add(parts.copier().copy(stored.next()));
      }
      try {
        remove(
            keys,
            mutation -> {
              if (mutation.exists()) {
                mutation.remove();
              } else {
                // A second level may hold a value that this process cannot read, and others can.
                mutation.decide(Mutation.Action.DROP, null);
              }
            });
      } catch (CacheEntryListenerException e) {
        failure = Failures.merge(failure, e);
      }
    }
    Failures.rethrow(failure);
  }

  private void remove(List<K> keys, Consumer<Mutation<K, V>> decide) {
    long started = parts.statistics().startRemove();
    inBatches(keys, /* overwrites= */ false, decide);
    parts.statistics().endRemove(started, keys.size());
  }

  /** A listener's failure does not stop the work, and is thrown at its end. */
  private void inBatches(List<K> keys, boolean overwrites, Consumer<Mutation<K, V>> decide) {
    Throwable failure = null;
    for (int from = 0, to; from < keys.size(); from = to) {
      to = from + Math.min(pipeline.batchSize(), keys.size() - from);
      try {
        pipeline.runAll(keys.subList(from, to), overwrites, batch -> batch.forEach(decide));
      } catch (CacheEntryListenerException e) {
        failure = Failures.merge(failure, e);
      }
    }
    Failures.rethrow(failure);
  }
}
