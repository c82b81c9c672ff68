package dev.larder.core.memory;

import static dev.larder.core.store.Store.UNBOUNDED;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.larder.core.memory.HeapReading.Collection;
import dev.larder.core.store.Claim;
import dev.larder.core.store.LruPolicy;
import dev.larder.core.store.Store;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A heap of 256 MB with real caches in it, whose entries take what the test says. It collects when
 * told to, a second later each time, and tells the guard at once.
 */
final class SimulatedHeap implements Gauge {
  static final long MB = 1 << 20;
  static final long SIZE = 256 * MB;

  private final HeapGuard guard = new HeapGuard(this, Runnable::run);
  private final List<Cache> caches = new ArrayList<>();
  private Runnable watcher;
  private HeapReading last;
  private long collections;
  private long now;

  long application = 10 * MB;
  long garbage;
  boolean concurrent;

  SimulatedHeap() {
    collect(Collection.FULL);
  }

  /** Stores by reference, and knows what each entry really takes. */
  final class Cache {
    final Store<Integer, Object> store;
    final Footprint<Integer> footprint;
    private final Map<Integer, Long> realBytes = new HashMap<>();
    private final boolean weighed;
    private int nextKey = 1000;
    long held;

    private Cache(String name, SharedBudget budget, long maxEntries, long maxBytes) {
      store =
          new Store<>(
              name,
              entries -> new LruPolicy(),
              key -> key,
              (cause, key, old, next) -> {
                long bytes = realBytes.remove(key);
                held -= bytes;
                garbage += bytes;
              });
      weighed = maxEntries == UNBOUNDED;
      store.setBounds(maxEntries, maxBytes);
      store.setBudget(weighed && maxBytes == UNBOUNDED ? budget.budget() : null);
      footprint = new Footprint<>(name, store, budget, false, () -> weighed, guard);
      caches.add(this);
    }

    /** Puts values that really take so many bytes each, or what they weigh if that is more. */
    void put(int count, long bytesEach, Supplier<Object> values) {
      for (int i = 0; i < count; i++) {
        Integer key = nextKey++;
        Object value = values.get();
        try (Claim<Integer, Object> claim = store.claim(key, key.hashCode())) {
          realBytes.put(key, bytesEach);
          held += bytesEach;
          claim.set(value, weighed ? footprint.weigh(claim.key(), value) : 1);
        }
        footprint.afterWrite();
      }
    }
  }

  static SharedBudget manager() {
    SharedBudget budget = new SharedBudget(SIZE / 8);
    budget.guard();
    return budget;
  }

  Cache sharing(String name, SharedBudget budget) {
    return new Cache(name, budget, UNBOUNDED, UNBOUNDED);
  }

  Cache withMaxBytes(String name, long bytes) {
    return new Cache(name, manager(), UNBOUNDED, bytes);
  }

  Cache withMaxEntries(String name, long entries) {
    return new Cache(name, manager(), entries, UNBOUNDED);
  }

  long live() {
    return application + caches.stream().mapToLong(cache -> cache.held).sum();
  }

  /** Collects the young generation, or all of the heap once it is nearly full. */
  void collectAsNeeded() {
    collect(usedNow() > SIZE * 7 / 8 ? Collection.FULL : Collection.YOUNG);
  }

  void collect(Collection collection) {
    if (live() > SIZE) {
      throw new AssertionError("Out of memory");
    }
    garbage = collection == Collection.FULL ? 0 : garbage;
    last = new HeapReading(usedNow(), SIZE, usedNow(), SIZE, collection);
    collections++;
    pass(1);
    if (watcher != null) {
      watcher.run();
    }
  }

  void pass(long seconds) {
    now += SECONDS.toNanos(seconds);
  }

  boolean isWatched() {
    return watcher != null;
  }

  @Override
  public long heap() {
    return SIZE;
  }

  @Override
  public long usedNow() {
    return Math.min(SIZE, live() + garbage);
  }

  @Override
  public long collections() {
    return collections;
  }

  @Override
  public HeapReading read() {
    return last;
  }

  @Override
  public boolean isConcurrent() {
    return concurrent;
  }

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public Runnable watch(Runnable task) {
    watcher = task;
    return () -> watcher = null;
  }
}
