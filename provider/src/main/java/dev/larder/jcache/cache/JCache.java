package dev.larder.jcache.cache;

import static dev.larder.jcache.cache.BulkOperations.checkedCopy;
import static java.util.Objects.requireNonNull;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.cache.Pipeline.Operation;
import dev.larder.jcache.expiry.Expiry;
import dev.larder.jcache.integration.Customisations;
import dev.larder.jcache.integration.Loading;
import dev.larder.jcache.integration.Unwrapping;
import dev.larder.jcache.management.Statistics;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterators;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/** The JCache operations, each as a decision for the {@link Pipeline} to carry out. */
public final class JCache<K, V> implements LarderCache<K, V> {
  private final String name;
  private final Consumer<JCache<K, V>> onClose;
  private final Customisations customisations;
  private final Parts<K, V> parts;
  private final Statistics statistics;
  private final EntryTypes<K, V> types;
  private final Traffic traffic;
  private final Storage<K, V> storage;
  private final Pipeline<K, V> pipeline;
  private final Reader<K, V> reader;
  private final BulkOperations<K, V> bulk;
  private final Controls<K, V> controls;
  private final @Nullable GuardedRegion<K, V> region;
  private final AtomicBoolean closing = new AtomicBoolean();
  private volatile boolean closed;

  /** Creates a running cache, or fails and leaves nothing open. */
  public JCache(
      String name,
      Configuration<K, V> given,
      ManagerContext context,
      Consumer<JCache<K, V>> onClose) {
    this.name = name;
    this.onClose = onClose;
    customisations = new Customisations(name, context.manager().getClassLoader());
    try {
      var configuration = ResolvedConfiguration.of(name, given, context.settings());
      parts = Parts.assemble(this, context, configuration, customisations);
      types = new EntryTypes<>(name, given.getKeyType(), given.getValueType());
      region = GuardedRegion.of(parts);
      storage = context.storages().open(parts);
    } catch (RuntimeException | Error e) {
      customisations.closeAll();
      throw e;
    }
    statistics = parts.statistics();
    traffic = new Traffic(statistics);
    pipeline = new Pipeline<>(parts, storage, traffic, this::isClosed);
    reader = new Reader<>(parts, storage, pipeline, traffic, types);
    bulk = new BulkOperations<>(parts, storage, pipeline, reader, traffic, types);
    controls = new Controls<>(parts, storage, traffic);
    try {
      controls.start();
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public @Nullable V get(K key) {
    check(key);
    V value = reader.get(key);
    return value != null || region == null ? value : region.recall(key);
  }

  @Override
  public Map<K, V> getAll(Set<? extends K> keys) {
    ensureOpen();
    return bulk.getAll(checkedCopy(keys));
  }

  @Override
  public boolean containsKey(K key) {
    check(key);
    return reader.contains(key);
  }

  @Override
  public void put(K key, V value) {
    check(key, value);
    if (region != null && region.guard().watches(value)) {
      write(key, entry -> region.put(entry, value));
    } else {
      pipeline.put(key, value);
    }
  }

  @Override
  public void put(K key, V value, Duration lifetime) {
    check(key, value);
    if (requireNonNull(lifetime, "lifetime").isNegative()) {
      throw new IllegalArgumentException("A lifetime in cache '" + name + "' is " + lifetime);
    }
    write(
        key,
        entry -> {
          entry.lifetime = Expiry.nanosOf(lifetime);
          return entry.put(value);
        });
  }

  @Override
  public @Nullable V getAndPut(K key, V value) {
    check(key, value);
    return write(
        key,
        entry -> {
          entry.put(value);
          return entry.get();
        });
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> map) {
    ensureOpen();
    bulk.putAll(map);
  }

  @Override
  public boolean putIfAbsent(K key, V value) {
    check(key, value);
    return Boolean.TRUE.equals(write(key, entry -> !entry.lookUp() && entry.put(value)));
  }

  @Override
  public boolean replace(K key, V value) {
    check(key, value);
    return Boolean.TRUE.equals(write(key, entry -> entry.lookUp() && entry.put(value)));
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    check(key, newValue);
    requireNonNull(oldValue, "oldValue");
    return Boolean.TRUE.equals(write(key, entry -> entry.holds(oldValue) && entry.put(newValue)));
  }

  @Override
  public @Nullable V getAndReplace(K key, V value) {
    check(key, value);
    return write(key, entry -> entry.lookUp() && entry.put(value) ? entry.current() : null);
  }

  @Override
  public boolean remove(K key) {
    check(key);
    return Boolean.TRUE.equals(delete(key, Mutation::remove));
  }

  @Override
  public boolean remove(K key, V oldValue) {
    check(key);
    requireNonNull(oldValue, "oldValue");
    return Boolean.TRUE.equals(delete(key, entry -> entry.holds(oldValue) && entry.remove()));
  }

  @Override
  public @Nullable V getAndRemove(K key) {
    check(key);
    return delete(
        key,
        entry -> {
          entry.remove();
          return entry.get();
        });
  }

  @Override
  public void removeAll(Set<? extends K> keys) {
    ensureOpen();
    bulk.removeAll(checkedCopy(keys));
  }

  @Override
  public void removeAll() {
    ensureOpen();
    bulk.removeAll();
  }

  @Override
  public void clear() {
    ensureOpen();
    if (region != null) {
      region.guard().clearing();
    }
    storage.clear();
  }

  @Override
  public <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
    check(key);
    requireNonNull(processor, "entryProcessor");
    return pipeline.run(
        key,
        key.hashCode(),
        entry ->
            new ProcessorEntry<>(entry, types, parts.readThrough()).process(processor, arguments));
  }

  @Override
  public <T> Map<K, EntryProcessorResult<T>> invokeAll(
      Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
    ensureOpen();
    requireNonNull(processor, "entryProcessor");
    Map<K, EntryProcessorResult<T>> results = new HashMap<>();
    for (K key : BulkOperations.<K>checkedCopy(keys)) {
      try {
        T result = invoke(key, processor, arguments);
        if (result != null) {
          results.put(key, () -> result);
        }
      } catch (RuntimeException e) {
        EntryProcessorException failure =
            e instanceof EntryProcessorException given ? given : new EntryProcessorException(e);
        results.put(
            key,
            () -> {
              throw failure;
            });
      }
    }
    return results;
  }

  @Override
  public void loadAll(
      Set<? extends K> keys, boolean replace, @Nullable CompletionListener listener) {
    ensureOpen();
    List<K> copies = checkedCopy(keys);
    Loading<K, V> loading = parts.loading();
    if (loading == null) {
      if (listener != null) {
        listener.onCompletion();
      }
      return;
    }
    copies.replaceAll(parts.copier()::copy);
    Runnable load =
        () -> {
          ensureOpen();
          bulk.loadAll(loading, copies, replace);
        };
    try {
      parts.context().background().loads().execute(new BackgroundLoad(name, load, listener));
    } catch (RejectedExecutionException e) {
      throw closedException();
    }
  }

  @Override
  public Iterator<Entry<K, V>> iterator() {
    ensureOpen();
    return new EntryIterator<>(
        storage.keys(),
        key -> {
          V value = reader.visit(key);
          return value == null ? null : new CacheEntry<>(parts.copier().copy(key), value);
        },
        key -> remove(parts.copier().copy(key)));
  }

  @Override
  public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
    ensureOpen();
    controls.register(requireNonNull(configuration, "configuration"));
  }

  @Override
  public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
    ensureOpen();
    controls.deregister(requireNonNull(configuration, "configuration"));
  }

  @Override
  public Iterable<K> keys() {
    ensureOpen();
    return () ->
        StreamSupport.stream(Spliterators.spliteratorUnknownSize(storage.keys(), 0), false)
            .filter(reader::contains)
            .map(key -> parts.copier().copy(key))
            .iterator();
  }

  @Override
  public long size() {
    ensureOpen();
    return storage.heap().store().count();
  }

  @Override
  public long bytes() {
    ensureOpen();
    return storage.heap().bytes();
  }

  @Override
  public void setMaxEntries(long maxEntries) {
    ensureOpen();
    storage.heap().setMaxEntries(maxEntries);
  }

  @Override
  public void setMaxBytes(long maxBytes) {
    ensureOpen();
    storage.heap().setMaxBytes(maxBytes);
  }

  @Override
  public Statistics statistics() {
    return statistics;
  }

  public Controls<K, V> controls() {
    return controls;
  }

  @Override
  public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
    return controls.configuration(type);
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public CacheManager getCacheManager() {
    return parts.context().manager();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    close(false);
  }

  /** Closes the cache, and with {@code destroy} also removes what a second level holds for it. */
  public void close(boolean destroy) {
    if (closing.getAndSet(true)) {
      return;
    }
    closed = true;
    try {
      controls.close();
      parts.events().close();
    } finally {
      try {
        storage.close(destroy);
      } finally {
        customisations.closeAll();
        onClose.accept(this);
      }
    }
  }

  @Override
  public String toString() {
    return "cache '" + name + "'";
  }

  private <R> @Nullable R write(K key, Operation<K, V, R> operation) {
    long started = statistics.startPut();
    R result = pipeline.run(key, key.hashCode(), operation);
    statistics.endPut(started, 1);
    return result;
  }

  private <R> @Nullable R delete(K key, Operation<K, V, R> operation) {
    long started = statistics.startRemove();
    R result = pipeline.run(key, key.hashCode(), operation);
    statistics.endRemove(started, 1);
    return result;
  }

  private void check(K key) {
    ensureOpen();
    requireNonNull(key, "key");
  }

  private void check(K key, V value) {
    ensureOpen();
    types.check(key, value);
  }

  private void ensureOpen() {
    if (closed) {
      throw closedException();
    }
  }

  private IllegalStateException closedException() {
    return new IllegalStateException("Cache '" + name + "' is closed");
  }
}
