package dev.larder.tier;

import dev.larder.core.store.Expiring;
import dev.larder.core.store.Store;
import dev.larder.jcache.cache.Heap;
import dev.larder.jcache.cache.Mutation;
import dev.larder.jcache.cache.Parts;
import dev.larder.jcache.cache.Storage;
import dev.larder.jcache.management.Statistics;
import dev.larder.spi.Backend;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.BackendSpec;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The storage of a cache whose entries are in a back end, with copies of some on the heap. */
final class TieredStorage<K, V> implements Storage<K, V> {
  private static final int BATCH_SIZE = 256;

  private final SecondLevel<K, V> level;
  private final Store<K, Object> store;
  private final Statistics statistics;
  private final TierReader<K, V> reader;
  private final TierWriter<K, V> writer;
  private final AccessExpiry<K, V> accessExpiry;

  private TieredStorage(Parts<K, V> parts, BackendSpec spec, SecondLevel<K, V> level) {
    this.level = level;
    store = level.copies.heap().store();
    statistics = parts.statistics();
    reader = new TierReader<>(level, parts.expiry());
    writer = new TierWriter<>(parts, level, reader, spec.timeout());
    accessExpiry = new AccessExpiry<>(parts, level);
  }

  static <K, V> Storage<K, V> open(Parts<K, V> parts, BackendFactory factory, BackendSpec spec) {
    Translator<K, V> translator = new Translator<>(parts);
    Copies<K, V> copies = new Copies<>(parts);
    try {
      Backend backend = factory.open(spec, new BackendEvents<>(parts, copies, translator));
      return new TieredStorage<>(
          parts, spec, new SecondLevel<>(parts, spec, backend, copies, translator));
    } catch (RuntimeException | Error e) {
      copies.heap().close();
      throw e;
    }
  }

  @Override
  public Heap<K, V> heap() {
    return level.copies.heap();
  }

  @Override
  public @Nullable Object read(K key, int hashCode) {
    Object content = readHeap(key, hashCode);
    if (content != null) {
      return content;
    }
    Lookup<K> lookup = reader.lookup(key);
    reader.promote(List.of(lookup));
    return counted(lookup.content);
  }

  @Override
  public @Nullable Object[] readAll(List<K> keys) {
    @Nullable Object[] contents = new Object[keys.size()];
    for (int from = 0, to; from < contents.length; from = to) {
      List<Lookup<K>> misses = new ArrayList<>();
      for (to = from; to < contents.length && misses.size() < BATCH_SIZE; to++) {
        K key = keys.get(to);
        contents[to] = readHeap(key, key.hashCode());
        if (contents[to] == null) {
          misses.add(reader.lookup(key));
        }
      }
      if (!misses.isEmpty()) {
        reader.promote(misses);
      }
      Iterator<Lookup<K>> answers = misses.iterator();
      for (int i = from; i < to; i++) {
        if (contents[i] == null) {
          contents[i] = counted(answers.next().content);
        }
      }
    }
    return contents;
  }

  @Override
  public @Nullable Object peek(K key, int hashCode) {
    Copy copy = level.servable(store.peek(key, hashCode));
    return copy != null ? copy.content : readPastHeap(key);
  }

  @Override
  public @Nullable Object visit(K key, int hashCode) {
    Copy copy = level.servable(store.peek(key, hashCode));
    return copy != null ? copy.content : counted(readPastHeap(key));
  }

  @Override
  public void deadlineMoved(K key, int hashCode, Expiring content, long previous) {
    accessExpiry.deadlineMoved(key, hashCode, content, previous);
  }

  @Override
  public boolean tryOverwrite(K key, int hashCode, Object content) {
    return false;
  }

  @Override
  public void fetch(Mutation<K, V> mutation) {
    writer.fetch(List.of(mutation));
  }

  @Override
  public void fetchAll(List<Mutation<K, V>> mutations) {
    writer.fetch(mutations);
  }

  @Override
  public void prepare(Mutation<K, V> mutation, V value, Object content) {
    writer.prepare(mutation, value, content);
  }

  @Override
  public void commit(Mutation<K, V> mutation) {
    writer.commit(List.of(mutation));
  }

  @Override
  public void commitAll(List<Mutation<K, V>> mutations) {
    writer.commit(mutations);
  }

  @Override
  public int batchSize() {
    return BATCH_SIZE;
  }

  @Override
  public Iterator<K> keys() {
    return new TieredKeys<>(level);
  }

  @Override
  public void clear() {
    // The heap goes first, which tells writes under way to take themselves back.
    store.clear();
    try {
      level.backend.clear();
    } finally {
      level.copies.invalidateAll();
    }
  }

  @Override
  public void close(boolean destroy) {
    try {
      if (destroy) {
        level.backend.destroy();
      } else {
        level.backend.close();
      }
    } finally {
      // Last, or writes under way would take it for a clear and remove what they have stored.
      heap().close();
    }
  }

  private @Nullable Object readHeap(K key, int hashCode) {
    Copy copy = level.servable(store.get(key, hashCode));
    if (copy == null) {
      return null;
    }
    level.used(key, copy);
    return copy.content;
  }

  private @Nullable Object readPastHeap(K key) {
    Lookup<K> lookup = reader.lookup(key);
    reader.read(List.of(lookup));
    return lookup.content;
  }

  private @Nullable Object counted(@Nullable Object content) {
    if (content != null) {
      statistics.recordSecondLevelHit();
    }
    return content;
  }
}
