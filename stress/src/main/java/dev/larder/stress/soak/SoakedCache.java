package dev.larder.stress.soak;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.management.CacheStatisticsMXBean;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** One cache under load: the operations to put it through, and what must hold of it at rest. */
final class SoakedCache {
  final Books books = new Books();
  final LarderCache<Long, Parcel> cache;
  private final LongAdder lookups = new LongAdder();
  private final long maxEntries;
  private final long maxBytes;
  private final boolean keepsStale;

  @SuppressWarnings("unchecked") // unwrap takes a raw class.
  SoakedCache(
      CacheManager manager,
      String name,
      LarderConfiguration<Long, Parcel> configuration,
      boolean synchronous) {
    keepsStale = configuration.getStaleIfError().isPresent();
    maxEntries = configuration.getMaxEntries().orElse(Long.MAX_VALUE);
    maxBytes =
        configuration
            .getMaxBytes()
            .orElse(maxEntries == Long.MAX_VALUE ? Workload.BUDGET_BYTES : Long.MAX_VALUE);
    configuration
        .setStatisticsEnabled(true)
        .setManagementEnabled(true)
        .addCacheEntryListenerConfiguration(
            new MutableCacheEntryListenerConfiguration<>(() -> books, null, true, synchronous));
    cache = manager.createCache(name, configuration).unwrap(LarderCache.class);
  }

  void operate(long key, RandomGenerator random) {
    switch (random.nextInt(24)) {
      case 0, 1, 2 -> cache.put(key, new Parcel(key));
      case 3 -> cache.put(key, new Parcel(key), Duration.ofMillis(random.nextInt(1, 50)));
      case 4 -> cache.putAll(Map.of(key, new Parcel(key), key + 1, new Parcel(key + 1)));
      case 5 -> lookedUp(key, cache.getAndPut(key, new Parcel(key)));
      case 6 -> lookedUp(key, cache.getAndReplace(key, new Parcel(key)));
      case 7 -> lookedUp(key, cache.getAndRemove(key));
      case 8 -> lookedUp(key, cache.invoke(key, SoakedCache::renew));
      case 9 -> cache.removeAll(Set.of(key, key + 1));
      case 10 -> {
        Map<Long, Parcel> found = cache.getAll(Set.of(key, key + 1));
        lookedUp(key, found.get(key));
        lookedUp(key + 1, found.get(key + 1));
      }
      case 11, 12, 13, 14 -> load(-1 - key, random);
      default -> lookedUp(key, cache.get(key));
    }
  }

  /** These keys are apart from the others, whose operations do not expect to share a failure. */
  private void load(long key, RandomGenerator random) {
    try {
      switch (random.nextInt(4)) {
        case 0 -> lookedUp(key, cache.get(key, Parcel::new));
        case 1 -> lookedUp(key, cache.get(key, SoakedCache::failToLoad));
        case 2 ->
            lookedUp(key, cache.getAsync(key, same -> completedFuture(new Parcel(same))).join());
        default -> {
          var late = new CompletableFuture<Parcel>();
          cache.getAsync(key, same -> late).cancel(false);
          late.complete(new Parcel(key));
          lookups.increment();
        }
      }
    } catch (SourceDown | CompletionException failure) {
      if (!(failure instanceof SourceDown || failure.getCause() instanceof SourceDown)) {
        throw failure;
      }
      lookups.increment();
    }
  }

  private static Parcel failToLoad(Long key) {
    throw new SourceDown(key);
  }

  @SuppressWarnings("serial")
  private static final class SourceDown extends RuntimeException {
    SourceDown(long key) {
      super("The source is down on purpose, for the key " + key, null, false, false);
    }
  }

  private static @Nullable Parcel renew(MutableEntry<Long, Parcel> entry, Object... unused) {
    Parcel old = entry.getValue();
    entry.setValue(new Parcel(entry.getKey()));
    return old;
  }

  private void lookedUp(long key, @Nullable Parcel value) {
    lookups.increment();
    if (value != null && !value.belongsTo(key)) {
      throw new IllegalStateException(cache + " returned a wrong value for the key " + key);
    }
  }

  /** Returns what is amiss. While events are on their way, that may put itself right. */
  List<String> violations() {
    List<String> found = new ArrayList<>();
    CacheStatisticsMXBean statistics = cache.statistics();
    long gets = statistics.getCacheHits() + statistics.getCacheMisses();
    // Stale values take room, though they have been reported as expired.
    long unaccounted = cache.size() - books.entries();
    expect(
        found,
        "entries more than by its events",
        keepsStale ? Math.min(0, unaccounted) : unaccounted,
        0);
    expect(found, "hits and misses", gets, lookups.sum());
    expect(found, "removals", statistics.getCacheRemovals(), books.removed.sum());
    expect(found, "evictions", statistics.getCacheEvictions(), books.evicted.sum());
    expect(found, "entries over its bound", Math.max(0, cache.size() - maxEntries), 0);
    expect(found, "bytes over its bound", Math.max(0, cache.bytes() - maxBytes), 0);
    return found;
  }

  /** Returns what is amiss in a cache whose entries should all have expired. */
  List<String> leftovers() {
    List<String> found = violations();
    expect(found, "entries left", cache.size(), 0);
    expect(found, "bytes left", Math.max(0, cache.bytes()), 0);
    expect(found, "as the balance of values that came and left", books.idBalance.sum(), 0);
    return found;
  }

  private void expect(List<String> found, String what, long actual, long expected) {
    if (actual != expected) {
      found.add(cache + " has " + actual + " " + what + ", not " + expected);
    }
  }
}
