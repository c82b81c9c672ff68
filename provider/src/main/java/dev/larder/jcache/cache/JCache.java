package dev.larder.jcache.cache;

import static java.util.Objects.requireNonNull;

import dev.larder.copy.Copier;
import dev.larder.core.LruCache;
import dev.larder.core.engine.Cores;
import dev.larder.core.engine.Entries;
import dev.larder.core.engine.Face;
import dev.larder.core.engine.Intent;
import dev.larder.core.engine.Mutation;
import dev.larder.core.engine.Operation;
import dev.larder.core.expiry.Timing;
import dev.larder.core.store.BudgetShare;
import dev.larder.core.value.Forms;
import dev.larder.hibernate.Hibernate;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.event.Events;
import dev.larder.jcache.integration.Customisations;
import dev.larder.jcache.integration.LoaderSource;
import dev.larder.jcache.integration.Unwrapping;
import dev.larder.jcache.management.SizeCurve;
import dev.larder.jcache.management.Statistics;
import dev.larder.tier.LevelSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterators;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/**
 * The JCache operations, each as a read of its {@link LruCache} or a decision for that to carry
 * out.
 */
public class JCache<K, V> implements LarderCache<K, V> {
  private final String name;
  private final ManagerContext context;
  private final Consumer<JCache<K, V>> onClose;
  private final Customisations customisations;
  private final Forms<K, V> forms;
  private final Statistics statistics;
  private final Events<K, V> events;

  /** Present if the cache has a loader, which {@code loadAll} uses even without read-through. */
  private final @Nullable LoaderSource<K, V> loader;

  private final @Nullable LoaderSource<K, V> readThrough;
  private final LruCache<K, V> cache;
  private final Entries<K, V> entries;
  private final Controls<K, V> controls;
  private final AtomicBoolean closing = new AtomicBoolean();
  private volatile boolean closed;

  JCache(
      String name,
      ResolvedConfiguration<K, V> configuration,
      ManagerContext context,
      Consumer<JCache<K, V>> onClose) {
    this.name = name;
    this.context = context;
    this.onClose = onClose;
    CompleteConfiguration<K, V> standard = configuration.jcache();
    ClassLoader classLoader = context.manager().getClassLoader();
    customisations = new Customisations(name, classLoader);
    forms =
        new EntryForms<>(
            new EntryTypes<>(name, standard.getKeyType(), standard.getValueType()),
            standard.isStoreByValue() ? Copier.byValue(name, classLoader) : Copier.byReference());
    statistics = new Statistics(context.time());
    events =
        new Events<>(
            this, forms, context.sizer(), context.background().callbacks(), customisations);
    var reporter = new Reporter<>(statistics, events);
    try {
      CacheLoader<K, V> given =
          customisations.createIfAny(standard.getCacheLoaderFactory(), "loader");
      loader = given == null ? null : new LoaderSource<>(name, given);
      readThrough = standard.isReadThrough() ? loader : null;
      CacheWriter<? super K, ? super V> writer =
          customisations.createIfAny(standard.getCacheWriterFactory(), "writer");
      var level =
          new LevelSpec<>(
              name,
              configuration.settings(),
              classLoader,
              standard.getKeyType(),
              standard.getValueType());
      cache =
          Cores.get()
              .open(
                  Blueprints.of(name, configuration, forms, context, customisations),
                  new Face<K, V>(
                      reporter,
                      readThrough,
                      writer == null || !standard.isWriteThrough()
                          ? null
                          : new Writing<>(name, writer),
                      context.backends().opener(level)));
    } catch (RuntimeException | Error e) {
      customisations.closeAll();
      throw e;
    }
    entries = Cores.get().entriesOf(cache);
    controls = new Controls<>(this, configuration, entries, reporter);
  }

  /** Creates a running cache, or fails and leaves nothing open. */
  public static <K, V> JCache<K, V> open(
      String name,
      Configuration<K, V> given,
      ManagerContext context,
      Consumer<JCache<K, V>> onClose) {
    var configuration = ResolvedConfiguration.of(name, given, context.settings());
    Hibernate hibernate = Hibernate.in(context.manager().getClassLoader());
    JCache<K, V> cache =
        hibernate == null
            ? new JCache<>(name, configuration, context, onClose)
            : new GuardedCache<>(name, configuration, context, onClose, hibernate);
    try {
      cache.controls.start();
    } catch (RuntimeException | Error e) {
      cache.close();
      throw e;
    }
    return cache;
  }

  @Override
  public @Nullable V get(K key) {
    ensureOpen();
    V value = statistics.timesNextGet() ? timedGet(key) : cache.get(key);
    return value != null || readThrough == null ? value : entries.load(key, readThrough);
  }

  /** Stands apart because each instruction in a hit delays the next look-up's memory reads. */
  private @Nullable V timedGet(K key) {
    long started = statistics.startGet();
    V value = cache.get(key);
    statistics.endGet(started, 1);
    return value;
  }

  @Override
  public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader) {
    ensureOpen();
    return cache.get(key, loader);
  }

  @Override
  public CompletableFuture<@Nullable V> getAsync(
      K key, Function<? super K, ? extends CompletableFuture<? extends @Nullable V>> loader) {
    ensureOpen();
    return cache.getAsync(key, loader);
  }

  @Override
  public Map<K, V> getAll(Set<? extends K> keys) {
    List<K> missed = checkedCopy(keys);
    long started = statistics.startGet();
    Map<K, V> values = entries.findAll(missed);
    statistics.endGet(started, missed.size());
    missed.removeIf(values::containsKey);
    if (readThrough != null) {
      values.putAll(entries.loadAll(missed, readThrough, /* replace= */ false));
    }
    return values;
  }

  @Override
  public boolean containsKey(K key) {
    check(key);
    return entries.contains(key);
  }

  @Override
  public void put(K key, V value) {
    check(key, value);
    long started = statistics.startPut();
    entries.put(key, value);
    statistics.endPut(started, 1);
  }

  @Override
  public void put(K key, V value, Duration lifetime) {
    check(key, value);
    if (requireNonNull(lifetime, "lifetime").isNegative()) {
      throw new IllegalArgumentException("A lifetime in cache '" + name + "' is " + lifetime);
    }
    write(key, Intent.WRITE, entry -> entry.put(value, Timing.nanosOf(lifetime)));
  }

  @Override
  public @Nullable V getAndPut(K key, V value) {
    check(key, value);
    return write(key, Intent.WRITE, entry -> entry.put(value) ? entry.get() : null);
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> map) {
    ensureOpen();
    long started = statistics.startPut();
    requireNonNull(map, "map").forEach(forms::check);
    Map<K, V> given = new LinkedHashMap<>(map);
    entries.updateAll(
        new ArrayList<>(given.keySet()),
        Intent.PUT,
        entry -> entry.put(requireNonNull(given.get(entry.key()))),
        JCache::isListeners);
    statistics.endPut(started, given.size());
  }

  @Override
  public boolean putIfAbsent(K key, V value) {
    check(key, value);
    return Boolean.TRUE.equals(
        write(key, Intent.CONDITIONAL, entry -> !entry.lookUp() && entry.put(value)));
  }

  @Override
  public boolean replace(K key, V value) {
    check(key, value);
    return Boolean.TRUE.equals(
        write(key, Intent.CONDITIONAL, entry -> entry.lookUp() && entry.put(value)));
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    check(key, newValue);
    requireNonNull(oldValue, "oldValue");
    return Boolean.TRUE.equals(
        write(key, Intent.CONDITIONAL, entry -> entry.holds(oldValue) && entry.put(newValue)));
  }

  @Override
  public @Nullable V getAndReplace(K key, V value) {
    check(key, value);
    return write(
        key,
        Intent.CONDITIONAL,
        entry -> entry.lookUp() && entry.put(value) ? entry.current() : null);
  }

  @Override
  public boolean remove(K key) {
    check(key);
    return Boolean.TRUE.equals(delete(key, Intent.WRITE, Mutation::remove));
  }

  @Override
  public boolean remove(K key, V oldValue) {
    check(key);
    requireNonNull(oldValue, "oldValue");
    return Boolean.TRUE.equals(
        delete(key, Intent.CONDITIONAL, entry -> entry.holds(oldValue) && entry.remove()));
  }

  @Override
  public @Nullable V getAndRemove(K key) {
    check(key);
    return delete(
        key,
        Intent.WRITE,
        entry -> {
          entry.remove();
          return entry.get();
        });
  }

  @Override
  public void removeAll(Set<? extends K> keys) {
    List<K> given = checkedCopy(keys);
    long started = statistics.startRemove();
    entries.updateAll(given, Intent.WRITE, Mutation::remove, JCache::isListeners);
    statistics.endRemove(started, given.size());
  }

  @Override
  public void removeAll() {
    ensureOpen();
    long started = statistics.startRemove();
    long count = entries.room().count();
    entries.removeAll(JCache::isListeners);
    statistics.endRemove(started, (int) count);
  }

  @Override
  public void clear() {
    ensureOpen();
    entries.clear();
  }

  @Override
  public <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
    check(key);
    requireNonNull(processor, "entryProcessor");
    return entries.update(
        key,
        Intent.PROCESS,
        entry -> new ProcessorEntry<>(entry, forms, readThrough).process(processor, arguments));
  }

  @Override
  public <T> Map<K, EntryProcessorResult<T>> invokeAll(
      Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
    ensureOpen();
    requireNonNull(processor, "entryProcessor");
    Map<K, EntryProcessorResult<T>> results = new HashMap<>();
    for (K key : checkedCopy(keys)) {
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
    List<K> copies = checkedCopy(keys);
    LoaderSource<K, V> source = loader;
    if (source == null) {
      if (listener != null) {
        listener.onCompletion();
      }
      return;
    }
    copies.replaceAll(forms::copyKey);
    Runnable load =
        () -> {
          ensureOpen();
          entries.loadAll(copies, source, replace);
        };
    try {
      context.background().loads().execute(new BackgroundLoad(name, load, listener));
    } catch (RejectedExecutionException e) {
      throw closedException();
    }
  }

  @Override
  public Iterator<Entry<K, V>> iterator() {
    ensureOpen();
    return new EntryIterator<>(
        entries.keys(),
        key -> {
          V value = entries.visit(key);
          return value == null ? null : new CacheEntry<>(forms.copyKey(key), value);
        },
        key -> remove(forms.copyKey(key)));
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
        StreamSupport.stream(Spliterators.spliteratorUnknownSize(entries.keys(), 0), false)
            .filter(entries::contains)
            .map(key -> forms.copyKey(key))
            .iterator();
  }

  @Override
  public long size() {
    ensureOpen();
    return entries.room().count();
  }

  @Override
  public long bytes() {
    ensureOpen();
    return entries.room().bytes();
  }

  @Override
  public void setMaxEntries(long maxEntries) {
    ensureOpen();
    entries.room().setMaxEntries(maxEntries);
  }

  @Override
  public void setMaxBytes(long maxBytes) {
    ensureOpen();
    entries.room().setMaxBytes(maxBytes);
  }

  @Override
  public Statistics statistics() {
    return statistics;
  }

  /** Returns null if the cache has a bound of its own. */
  public @Nullable BudgetShare budgetShare() {
    return entries.room().budgetShare();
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
    return context.manager();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    if (type == SizeCurve.class) {
      return type.cast(SizeCurve.of(entries.room(), controls.curve()));
    }
    boolean wantsCore = !type.isInstance(this) && type.isAssignableFrom(Entries.class);
    return wantsCore ? type.cast(entries) : Unwrapping.unwrap(this, type);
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
      events.close();
    } finally {
      try {
        entries.close(destroy);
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

  <R> @Nullable R write(K key, Intent intent, Operation<K, V, R> operation) {
    long started = statistics.startPut();
    R result = entries.update(key, intent, operation);
    statistics.endPut(started, 1);
    return result;
  }

  private <R> @Nullable R delete(K key, Intent intent, Operation<K, V, R> operation) {
    long started = statistics.startRemove();
    R result = entries.update(key, intent, operation);
    statistics.endRemove(started, 1);
    return result;
  }

  private List<K> checkedCopy(Collection<? extends K> keys) {
    ensureOpen();
    List<K> copy = new ArrayList<>(requireNonNull(keys, "keys"));
    copy.forEach(key -> requireNonNull(key, "key"));
    return copy;
  }

  /** A listener's failure does not stop a bulk operation, and is thrown at its end. */
  private static boolean isListeners(Throwable failure) {
    return failure instanceof CacheEntryListenerException;
  }

  void check(K key) {
    ensureOpen();
    requireNonNull(key, "key");
  }

  void check(K key, V value) {
    ensureOpen();
    forms.check(key, value);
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
