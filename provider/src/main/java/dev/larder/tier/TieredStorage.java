package dev.larder.tier;

import dev.larder.core.engine.Blueprint;
import dev.larder.core.engine.Draft;
import dev.larder.core.engine.Heap;
import dev.larder.core.engine.Intent;
import dev.larder.core.engine.Observer;
import dev.larder.core.engine.Storage;
import dev.larder.core.expiry.Stale;
import dev.larder.core.load.Permit;
import dev.larder.core.load.Reservation;
import dev.larder.core.store.Claim;
import dev.larder.core.store.Expiring;
import dev.larder.core.time.Background;
import dev.larder.spi.Backend;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.BackendSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** The storage of a cache whose entries are in a back end, with copies of some on the heap. */
final class TieredStorage<K, V> implements Storage<K, V> {
  private static final int BATCH_SIZE = 256;

  private final SecondLevel<K, V> level;
  private final Heap<K, V> heap;
  private final Observer<K> observer;
  private final LifetimeCap<K> cap;
  private final TierReader<K, V> reader;
  private final TierWriter<K, V> writer;
  private final Leases<K, V> leases;
  private final AccessExpiry<K, V> accessExpiry;

  private TieredStorage(
      SecondLevel<K, V> level, Observer<K> observer, Background background, Duration timeout) {
    this.level = level;
    this.observer = observer;
    heap = level.copies.heap();
    cap = new LifetimeCap<>(level, background);
    reader = new TierReader<>(level, cap);
    writer = new TierWriter<>(level, reader, observer, timeout);
    leases = new Leases<>(level, reader, background);
    accessExpiry = new AccessExpiry<>(level, observer);
  }

  static <K, V> Storage<K, V> open(
      LevelSpec<V> cache,
      Blueprint<K, V> blueprint,
      Observer<K> observer,
      BackendFactory factory,
      BackendSpec spec) {
    Translator<K, V> translator = new Translator<>(cache, blueprint);
    Copies<K, V> copies = new Copies<>(blueprint, observer);
    try {
      Backend backend =
          factory.open(spec, new BackendEvents<>(observer, blueprint.forms(), copies, translator));
      var level = new SecondLevel<>(cache.settings(), blueprint, spec, backend, copies, translator);
      return new TieredStorage<>(level, observer, blueprint.background(), spec.timeout());
    } catch (RuntimeException | Error e) {
      copies.heap().close();
      throw e;
    }
  }

  @Override
  public Heap<K, V> heap() {
    return heap;
  }

  @Override
  public @Nullable Object read(K key, int hashCode) {
    Object content = readHeap(key, hashCode);
    Lookup<K> lookup = content == null ? level.lookup(key) : null;
    if (lookup == null) {
      return content;
    }
    reader.promote(List.of(lookup));
    return counted(lookup.content);
  }

  @Override
  public @Nullable Object[] readAll(List<K> keys) {
    @Nullable Object[] contents = new Object[keys.size()];
    for (int next = 0; next < contents.length; ) {
      Map<Integer, Lookup<K>> misses = new LinkedHashMap<>();
      for (; next < contents.length && misses.size() < BATCH_SIZE; next++) {
        K key = keys.get(next);
        contents[next] = readHeap(key, key.hashCode());
        Lookup<K> lookup = contents[next] == null ? level.lookup(key) : null;
        if (lookup != null) {
          misses.put(next, lookup);
        }
      }
      if (!misses.isEmpty()) {
        reader.promote(new ArrayList<>(misses.values()));
      }
      misses.forEach((index, lookup) -> contents[index] = counted(lookup.content));
    }
    return contents;
  }

  @Override
  public @Nullable Object peek(K key, int hashCode) {
    Object content = near(heap.peek(key, hashCode));
    return content != null ? content : readPastHeap(key);
  }

  @Override
  public @Nullable Object visit(K key, int hashCode) {
    Object content = near(heap.peek(key, hashCode));
    return content != null ? content : counted(readPastHeap(key));
  }

  @Override
  public boolean isNear(K key, int hashCode) {
    // A read that moves a deadline may have to tell the back end.
    return !level.lifetimes.readsMoveDeadlines() && near(heap.peek(key, hashCode)) != null;
  }

  @Override
  public void deadlineMoved(K key, int hashCode, Expiring content, long previous) {
    if (Copies.isHeapOnly(heap.peek(key, hashCode))) {
      heap.deadlineMoved(key, hashCode, content, previous);
    } else {
      accessExpiry.deadlineMoved(key, hashCode, content, previous);
    }
  }

  @Override
  public List<Reservation> reserve(List<K> keys, Predicate<@Nullable Object> needsLoad) {
    List<@Nullable Lookup<K>> lookups = new ArrayList<>();
    List<Lookup<K>> storable = new ArrayList<>();
    for (K key : keys) {
      Lookup<K> lookup = level.lookup(key);
      lookups.add(lookup);
      if (lookup != null) {
        storable.add(lookup);
      }
    }
    Iterator<Reservation> answers = leases.reserve(storable, needsLoad).iterator();
    List<Reservation> reservations = new ArrayList<>(keys.size());
    for (int i = 0; i < keys.size(); i++) {
      reservations.add(
          lookups.get(i) != null ? answers.next() : heap.reserve(keys.get(i), needsLoad));
    }
    return reservations;
  }

  @Override
  public @Nullable Stale stale(K key, int hashCode) {
    Stale stale = heap.stale(key, hashCode);
    if (stale == null || !level.shared) {
      return stale;
    }
    // Another node may have written the key since. If the back end cannot say, none is served.
    byte[] encoded = level.translator.encodeKey(key);
    try {
      Boolean wasLast = level.outage.ask(() -> level.backend.wasLast(encoded, stale.stamp()));
      return Boolean.TRUE.equals(wasLast) ? stale : null;
    } catch (CacheException failure) {
      // The caller's own load decides what it gets.
      return null;
    }
  }

  @Override
  public Draft<V> draft(K key, Claim<K, Object> claim, Intent intent, @Nullable Permit permit) {
    Lookup<K> lookup = level.lookup(key);
    if (lookup == null && !level.shared) {
      return heap.draft(key, claim);
    }
    if (lookup == null && intent != Intent.CONDITIONAL && intent != Intent.PROCESS) {
      return new Uncached<>();
    }
    // Encoding the key again throws the reason why no atomic operation is possible.
    return new TierDraft<>(
        writer,
        lookup != null ? lookup : new Lookup<>(key, level.translator.encodeKey(key)),
        claim,
        intent,
        permit);
  }

  @Override
  public void fetchAll(List<Draft<V>> drafts) {
    writer.fetch(tiered(drafts, Draft::fetch));
  }

  @Override
  public void commitAll(List<Draft<V>> drafts) {
    writer.commit(tiered(drafts, Draft::commit));
  }

  @Override
  public int batchSize() {
    return BATCH_SIZE;
  }

  @Override
  public Iterator<K> keys() {
    return new TieredKeys<>(level, false);
  }

  @Override
  public Iterator<K> keysToRemove() {
    return new TieredKeys<>(level, true);
  }

  @Override
  public long unsupportedKeys() {
    return level.translator.unsupportedKeys();
  }

  @Override
  public void clear() {
    // The heap goes first, which tells writes under way to take themselves back.
    heap.clear();
    try {
      level.outage.empty(
          () -> {
            level.backend.clear();
            return true;
          });
    } finally {
      level.copies.invalidateAll();
      if (level.lifetimes.keepsStale()) {
        // A copy made meanwhile must not live on as a stale value.
        heap.clear();
      }
    }
  }

  @Override
  public void close(boolean destroy) {
    try {
      cap.close();
      leases.close();
      level.outage.close();
      if (destroy) {
        level.backend.destroy();
      } else {
        level.backend.close();
      }
    } finally {
      // Last, or writes under way would take it for a clear and remove what they have stored.
      heap.close();
    }
  }

  /** Returns the drafts that go to the back end, and takes the step for each of the others. */
  @SuppressWarnings("unchecked") // This storage made them.
  private List<TierDraft<K, V>> tiered(List<Draft<V>> drafts, Consumer<Draft<V>> step) {
    List<TierDraft<K, V>> tiered = new ArrayList<>(drafts.size());
    for (Draft<V> draft : drafts) {
      if (draft instanceof TierDraft<?, V> own) {
        tiered.add((TierDraft<K, V>) own);
      } else {
        step.accept(draft);
      }
    }
    return tiered;
  }

  private @Nullable Object readHeap(K key, int hashCode) {
    Object held = heap.get(key, hashCode);
    Copy copy = level.servable(held);
    if (copy == null) {
      return Copies.isHeapOnly(held) ? held : null;
    }
    level.used(key, copy);
    return copy.content;
  }

  /** Returns the content that the heap can answer with. */
  private @Nullable Object near(@Nullable Object held) {
    Copy copy = level.servable(held);
    return copy != null ? copy.content : Copies.isHeapOnly(held) ? held : null;
  }

  private @Nullable Object readPastHeap(K key) {
    Lookup<K> lookup = level.lookup(key);
    if (lookup == null) {
      return null;
    }
    reader.read(List.of(lookup));
    return lookup.content;
  }

  private @Nullable Object counted(@Nullable Object content) {
    if (content != null) {
      observer.secondLevelHit();
    }
    return content;
  }
}
