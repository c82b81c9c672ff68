package dev.larder.core.engine;

import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.expiry.Stale;
import dev.larder.core.expiry.Timing;
import dev.larder.core.load.BatchSource;
import dev.larder.core.load.JoiningCall;
import dev.larder.core.load.LoadCounts;
import dev.larder.core.load.Loads;
import dev.larder.core.load.Source;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Failures;
import dev.larder.core.store.Place;
import dev.larder.core.store.RemovalCause;
import dev.larder.core.store.Store;
import dev.larder.core.value.Forms;
import dev.larder.core.value.Offer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One cache's reads, which wait for no key, and the way from there to its writes and loads. */
public final class Engine<K, V> implements Entries<K, V> {
  /** Removing everything goes in steps of this many keys, to hold only so many at once. */
  private static final int REMOVAL_STEP = 4096;

  private final String name;
  private final Storage<K, V> storage;

  /** The store, if the storage is nothing more, so that a hit need not go through it. */
  private final @Nullable Store<K, Object> onlyStore;

  private final Pipeline<K, V> pipeline;
  private final Loads<K, V> loads;
  private final Lifetimes lifetimes;
  private final Forms<K, V> forms;
  private final boolean copies;
  private final Observer<K> observer;
  private final @Nullable Source<K, V> readThrough;
  private final ReentrantLock retiming = new ReentrantLock();

  public Engine(Blueprint<K, V> blueprint, Face<K, V> face) {
    name = blueprint.name();
    observer = face.observer();
    readThrough = face.readThrough();
    lifetimes = blueprint.lifetimes();
    forms = blueprint.forms();
    copies = forms.copies();
    var secondLevel = face.secondLevel();
    storage =
        secondLevel == null
            ? new HeapStorage<>(blueprint, observer)
            : secondLevel.apply(blueprint, observer);
    onlyStore = secondLevel == null ? storage.heap().store() : null;
    pipeline = new Pipeline<>(blueprint, storage, face);
    loads = pipeline.loads;
  }

  /** Like {@link #find(Object, Source)}, with the cache's own source if it has one. */
  public @Nullable V find(K key) {
    return find(key, null);
  }

  @Override
  @SuppressWarnings("unchecked") // What is not copied is stored as it is.
  public @Nullable V find(K key, @Nullable Source<K, V> source) {
    int hashCode = key.hashCode();
    if (onlyStore == null) {
      return answer(key, hashCode, storage.read(key, hashCode), source);
    }
    Place<K> place = onlyStore.placeOf(key, hashCode);
    Object bare = place == null ? null : place.unclaimedContent();
    if (place == null || bare == null || bare instanceof Expiring) {
      return answer(key, hashCode, onlyStore.contentAt(place), source);
    }
    // The usual hit. Touching may call out, so it comes last, when little is left to keep.
    observer.read(hashCode, true);
    V value = copies ? forms.load(bare) : (V) bare;
    onlyStore.touch(place);
    return value;
  }

  private @Nullable V answer(
      K key, int hashCode, @Nullable Object content, @Nullable Source<K, V> source) {
    Object stored = liveValue(key, hashCode, content, source);
    observer.read(hashCode, stored != null);
    return stored == null ? null : forms.load(stored);
  }

  /** Finds a key's value, or else loads it. A hit makes no source unless it may need one. */
  public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader) {
    V value = find(key, lifetimes.refreshes() ? Source.of(loader) : null);
    return value != null ? value : load(key, Source.of(loader));
  }

  @Override
  public Map<K, V> findAll(List<K> keys) {
    Map<K, V> values = new HashMap<>();
    @Nullable Object[] contents = storage.readAll(keys);
    for (int i = 0; i < contents.length; i++) {
      K key = keys.get(i);
      V value = answer(key, key.hashCode(), contents[i], null);
      if (value != null) {
        values.put(key, value);
      }
    }
    return values;
  }

  @Override
  public @Nullable V visit(K key) {
    int hashCode = key.hashCode();
    Object stored = liveValue(key, hashCode, storage.visit(key, hashCode), null);
    if (stored == null) {
      return null;
    }
    observer.visited();
    return forms.load(stored);
  }

  @Override
  public boolean contains(K key) {
    return lifetimes.isLive(storage.peek(key, key.hashCode()));
  }

  @Override
  public Iterator<K> keys() {
    return storage.keys();
  }

  @Override
  public @Nullable V load(K key, Source<K, V> source) {
    return loads.load(key, source);
  }

  @Override
  public CompletableFuture<@Nullable V> loadAsync(K key, Source<K, V> source) {
    return loads.loadAsync(key, source, unused -> null);
  }

  @Override
  public CompletableFuture<@Nullable V> getAsync(K key, Source<K, V> source) {
    if (!storage.isNear(key, key.hashCode())) {
      return loads.loadAsync(key, source, detached -> find(key, detached));
    }
    V value = find(key, source);
    return value != null ? CompletableFuture.completedFuture(value) : loadAsync(key, source);
  }

  @Override
  public CompletableFuture<@Nullable V> loadOrJoin(K key, Source<K, V> source, boolean blocks) {
    return JoiningCall.start(loads, key, source, blocks);
  }

  @Override
  public @Nullable CompletableFuture<@Nullable V> pending(K key) {
    return JoiningCall.follow(loads, key);
  }

  @Override
  public List<K> pendingKeys() {
    return loads.keys();
  }

  @Override
  public Map<K, V> loadAll(List<K> keys, BatchSource<K, V> source, boolean replace) {
    return loads.loadAll(keys, source, replace);
  }

  @Override
  public void outdateLoads(Predicate<? super K> chosen) {
    loads.outdateAll(chosen);
  }

  @Override
  public LoadCounts loadCounts() {
    return loads.counts();
  }

  @Override
  public void put(K key, V value) {
    pipeline.put(key, value);
  }

  /** Returns the value that was replaced. For a cache on the heap alone. */
  public @Nullable V getAndPut(K key, V value) {
    Object replaced = pipeline.put(key, value);
    return replaced == null ? null : forms.load(Expiring.valueOf(replaced));
  }

  /** Copies and weighs a value before its key is held. */
  public Offer<V> offer(K key, V value) {
    return room().offer(key, value);
  }

  @Override
  public <R> @Nullable R update(K key, Intent intent, Operation<K, V, R> operation) {
    return pipeline.run(key, key.hashCode(), intent, null, operation);
  }

  @Override
  public void updateAll(
      List<K> keys, Intent intent, Operation<K, V, ?> operation, Predicate<Throwable> survivable) {
    Throwable failure = null;
    for (int from = 0, to; from < keys.size(); from = to) {
      to = from + Math.min(pipeline.batchSize(), keys.size() - from);
      List<K> batch = keys.subList(from, to);
      failure =
          surviving(
              () -> pipeline.runAll(batch, intent, i -> null, i -> operation), survivable, failure);
    }
    Failures.rethrow(failure);
  }

  @Override
  public void removeAll(Predicate<Throwable> survivable) {
    Throwable failure = removeChosen(key -> true, survivable);
    // The writer cannot be told of these, since their keys no longer say what they were for.
    Runnable removeLost =
        () -> heap().store().forEachLost(claim -> claim.remove(RemovalCause.REMOVED));
    Failures.rethrow(surviving(removeLost, survivable, failure));
  }

  @Override
  public void removeIf(Predicate<? super K> chosen) {
    Failures.rethrow(removeChosen(key -> chosen.test(forms.copyKey(key)), failure -> false));
  }

  @Override
  public void clear() {
    loads.outdateAll(key -> true);
    storage.clear();
    // A load that began in between may have found an old entry, and would share it.
    loads.outdateAll(key -> true);
  }

  @Override
  public Timing timing() {
    return lifetimes.timing();
  }

  @Override
  public void changeLifetimes(UnaryOperator<Timing> change) {
    Store<K, Object> store = onlyStore;
    if (store == null) {
      // Other processes, and this one's next start, would go on by the settings.
      throw new IllegalStateException(
          "Cache '" + name + "' has a second level, so only its settings can change its lifetimes");
    }
    retiming.lock();
    try {
      Timing before = lifetimes.timing();
      lifetimes.change(change.apply(before));
      store.forEach(
          claim -> {
            if (claim.content() instanceof Expiring content && lifetimes.isLive(content)) {
              long previous = content.deadline();
              lifetimes.retime(content, before);
              heap().deadlineMoved(claim.key(), claim.key().hashCode(), content, previous);
            }
          });
    } finally {
      retiming.unlock();
    }
  }

  /** Returns the live entries on the heap, the next to be evicted first. */
  public Map<K, V> snapshot() {
    Map<K, V> entries = new LinkedHashMap<>();
    heap()
        .snapshot()
        .forEach(
            (key, content) -> {
              if (lifetimes.isLive(content)) {
                entries.put(key, forms.load(Expiring.valueOf(content)));
              }
            });
    return entries;
  }

  public Heap<K, V> heap() {
    return storage.heap();
  }

  @Override
  public Room<K, V> room() {
    return pipeline.room;
  }

  @Override
  public long unsupportedKeys() {
    return storage.unsupportedKeys();
  }

  @Override
  public void close(boolean destroy) {
    loads.close();
    storage.close(destroy);
  }

  /** Returns the stored form of the value, if the content is live, and counts it as accessed. */
  private @Nullable Object liveValue(
      K key, int hashCode, @Nullable Object content, @Nullable Source<K, V> source) {
    if (!(content instanceof Expiring expiring)) {
      return content;
    }
    if (expiring instanceof Stale) {
      return null;
    }
    long now = lifetimes.now();
    if (expiring.deadline() <= now) {
      heap().expireIfFree(key, hashCode);
      return null;
    }
    pipeline.accessed(key, hashCode, expiring, now, source == null ? readThrough : source);
    return expiring.value();
  }

  /** Returns the failures that did not stop the work. */
  private @Nullable Throwable removeChosen(
      Predicate<? super K> chosen, Predicate<Throwable> survivable) {
    outdateLoads(chosen);
    Throwable failure = null;
    for (Iterator<K> stored = storage.keysToRemove(); stored.hasNext(); ) {
      List<K> keys = new ArrayList<>();
      while (keys.size() < REMOVAL_STEP && stored.hasNext()) {
        K key = stored.next();
        if (chosen.test(key)) {
          keys.add(key);
        }
      }
      failure =
          surviving(
              () -> updateAll(keys, Intent.WRITE, Engine::removeOrDrop, survivable),
              survivable,
              failure);
    }
    return failure;
  }

  /** A key with no live entry may have a stale one, or one that only other processes can read. */
  private static <K, V> boolean removeOrDrop(Mutation<K, V> mutation) {
    if (mutation.exists()) {
      return mutation.remove();
    }
    mutation.drop();
    return false;
  }

  private static @Nullable Throwable surviving(
      Runnable work, Predicate<Throwable> survivable, @Nullable Throwable earlier) {
    try {
      work.run();
      return earlier;
    } catch (RuntimeException e) {
      if (!survivable.test(e)) {
        throw e;
      }
      return Failures.merge(earlier, e);
    }
  }
}
