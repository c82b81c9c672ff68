package dev.larder.quarkus.runtime;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import io.quarkus.cache.CacheException;
import io.quarkus.cache.runtime.AbstractCache;
import io.smallrye.mutiny.Uni;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * A Quarkus cache on a JCache one, which holds finished values only. Loads under way are kept
 * beside it, so they cannot be evicted and hold none of its locks.
 *
 * <p>An event loop does nothing here but answer a hit in a heap-only cache, which takes no lock.
 * All else may wait for I/O, a listener or a key that a JCache call has locked, and goes to {@link
 * Workers}.
 */
final class QuarkusCache extends AbstractCache {
  private final LarderCache<Object, Object> store;
  private final boolean readsBlock;
  private final boolean serializesKeys;
  private final Workers workers;
  private final ConcurrentMap<Object, Load> loads = new ConcurrentHashMap<>();

  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  QuarkusCache(Cache<Object, Object> store, Workers workers) {
    LarderConfiguration<?, ?> inForce = store.getConfiguration(LarderConfiguration.class);
    boolean tiered = inForce.getDiskPath().isPresent() || inForce.getRedisUri().isPresent();
    this.store = store.unwrap(LarderCache.class);
    this.readsBlock = tiered || inForce.isReadThrough();
    this.serializesKeys = tiered || inForce.isStoreByValue();
    this.workers = workers;
  }

  @Override
  public String getName() {
    return store.getName();
  }

  @Override
  public <K, V> Uni<V> get(K key, Function<K, V> loader) {
    return getOrLoad(Caller.awaiting(), key, () -> loadNow(key, loader));
  }

  @Override
  public <K, V> Uni<V> getAsync(K key, Function<K, Uni<V>> loader) {
    return getOrLoad(Caller.current(), key, () -> loader.apply(key));
  }

  @Override
  public Uni<Void> invalidate(Object key) {
    Objects.requireNonNull(key, NULL_KEYS_NOT_SUPPORTED_MSG);
    return invalidation(() -> discardLoad(key), () -> store.remove(storedKey(key)));
  }

  @Override
  public Uni<Void> invalidateAll() {
    return invalidation(() -> discardLoads(key -> true), store::clear);
  }

  @Override
  public Uni<Void> invalidateIf(Predicate<Object> predicate) {
    return invalidation(() -> discardLoads(predicate), () -> removeIf(predicate));
  }

  private static <K, V> Uni<V> loadNow(K key, Function<K, V> loader) {
    try {
      return Uni.createFrom().item(loader.apply(key));
    } catch (RuntimeException e) {
      throw e;
    } catch (Throwable e) {
      throw new CacheException(e); // As Cache.get documents.
    }
  }

  @SuppressWarnings("unchecked") // The API leaves it to callers to keep a key to one value type.
  private <V> Uni<V> getOrLoad(Caller caller, Object key, Supplier<Uni<V>> loader) {
    Objects.requireNonNull(key, NULL_KEYS_NOT_SUPPORTED_MSG);
    return (Uni<V>)
        caller.uni(
            context -> {
              var result = new CompletableFuture<@Nullable Object>();
              // The loader runs where the subscription did, with its transaction and request.
              Caller.current()
                  .resume(
                      workers.call(() -> mayBlockOn(key), () -> lookUp(key)),
                      (found, failure) -> {
                        if (failure != null) {
                          result.completeExceptionally(failure);
                          return;
                        }
                        if (found.claimed() != null) {
                          run(found.claimed(), key, loader, context);
                        }
                        relay(found.value(), result);
                      });
              return result;
            });
  }

  /**
   * Even on the heap a miss may: it removes an expired entry, and waits for synchronous listeners.
   * Only an entry that expires between this check and the read still has them run on the loop.
   */
  private boolean mayBlockOn(Object key) {
    return readsBlock || !store.containsKey(storedKey(key));
  }

  /** A value that is there or on its way, and the load that the finder must run, if any. */
  private record Found(CompletableFuture<@Nullable Object> value, @Nullable Load claimed) {}

  private Found lookUp(Object key) {
    Object storedKey = storedKey(key);
    Object stored = store.get(storedKey);
    if (stored != null) {
      return new Found(CompletableFuture.completedFuture(StoredForms.toValue(stored)), null);
    }
    var load = new Load();
    Load underWay = loads.putIfAbsent(key, load);
    if (underWay != null) {
      return new Found(underWay.result(), null);
    }
    try {
      // Another load may have ended since the miss. Asking first keeps that miss counted once.
      stored = store.containsKey(storedKey) ? store.get(storedKey) : null;
      if (stored == null) {
        return new Found(load.result(), load);
      }
      finish(load, key, StoredForms.toValue(stored), null);
    } catch (Throwable failure) {
      finish(load, key, null, failure);
    }
    return new Found(load.result(), null);
  }

  private <V> void run(
      Load load, Object key, Supplier<Uni<V>> loader, io.smallrye.mutiny.Context context) {
    try {
      loader
          .get()
          .subscribe()
          .with(
              context,
              value -> keep(load, key, value),
              failure -> finish(load, key, null, failure));
    } catch (Throwable failure) {
      finish(load, key, null, failure);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The failure goes to the load.
  private void keep(Load load, Object key, @Nullable Object value) {
    workers
        .run(
            () -> load.unlessDiscarded(() -> store.put(storedKey(key), StoredForms.ofValue(value))))
        .whenComplete((ignored, failure) -> finish(load, key, value, failure));
  }

  /** Unlists the load before anyone hears of it, so that a retry after a failure loads afresh. */
  private void finish(Load load, Object key, @Nullable Object value, @Nullable Throwable failure) {
    loads.remove(key, load);
    settle(load.result(), value, failure);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The failure goes to the target.
  private static void relay(
      CompletableFuture<@Nullable Object> source, CompletableFuture<@Nullable Object> target) {
    source.whenComplete((value, failure) -> settle(target, value, failure));
  }

  private static void settle(
      CompletableFuture<@Nullable Object> future,
      @Nullable Object value,
      @Nullable Throwable failure) {
    if (failure == null) {
      future.complete(value);
    } else {
      future.completeExceptionally(failure);
    }
  }

  private Uni<Void> invalidation(Runnable discardLoads, Runnable removeEntries) {
    return Caller.awaiting()
        .uni(
            context ->
                workers.run(
                    () -> {
                      discardLoads.run();
                      removeEntries.run();
                      // A load listed in between may have found the old entry, and would share it.
                      discardLoads.run();
                    }));
  }

  private void discardLoad(Object key) {
    Load load = loads.get(key);
    if (load != null) {
      // In this order, a concurrent invalidation cannot overlook a load that may still store.
      load.discard();
      loads.remove(key, load);
    }
  }

  private void discardLoads(Predicate<Object> predicate) {
    loads.keySet().stream().filter(predicate).forEach(this::discardLoad);
  }

  private void removeIf(Predicate<Object> predicate) {
    Set<Object> keys = new HashSet<>();
    for (Object key : store.keys()) {
      if (predicate.test(StoredForms.toKey(key, getName()))) {
        keys.add(key);
      }
    }
    store.removeAll(keys);
  }

  private Object storedKey(Object key) {
    return serializesKeys ? StoredForms.ofKey(key, getName()) : key;
  }
}
