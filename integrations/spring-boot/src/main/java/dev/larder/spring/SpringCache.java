package dev.larder.spring;

import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.support.AbstractValueAdaptingCache;

/**
 * Spring's view of a cache.
 *
 * <p>Methods with {@code sync = true}, blocking or not, meet in a table of loads and run under no
 * lock, so a write never waits for a slow method. Instead it first outdates the key's load: those
 * who already wait get that load's value, but it is not stored and no later caller joins it.
 */
final class SpringCache extends AbstractValueAdaptingCache {
  private final Cache<Object, Object> cache;
  private final boolean byValue;
  private final @Nullable Executor slowReads;
  private final Map<Object, Load> loads = new ConcurrentHashMap<>();

  /** Asynchronous methods use the cache on {@code slowReads}, or directly if that is null. */
  SpringCache(
      Cache<Object, Object> cache,
      boolean allowNullValues,
      boolean byValue,
      @Nullable Executor slowReads) {
    super(allowNullValues);
    this.cache = cache;
    this.byValue = byValue;
    this.slowReads = slowReads;
  }

  @Override
  public String getName() {
    return cache.getName();
  }

  @Override
  public Cache<Object, Object> getNativeCache() {
    return cache;
  }

  @Override
  protected @Nullable Object lookup(Object key) {
    return cache.get(key);
  }

  @Override
  public <T> @Nullable T get(Object key, Callable<T> method) {
    while (true) {
      Object stored = lookup(key);
      if (stored != null) {
        return userValue(stored);
      }
      var load = new Load();
      Load running = loads.putIfAbsent(key, load);
      if (running == null) {
        return userValue(loadBlocking(key, load, method));
      }
      try {
        if (!running.await()) {
          return call(key, method);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return call(key, method);
      }
    }
  }

  @Override
  public @Nullable CompletableFuture<?> retrieve(Object key) {
    if (slowReads != null) {
      return CompletableFuture.supplyAsync(() -> get(key), slowReads);
    }
    ValueWrapper value = get(key);
    return value == null ? null : CompletableFuture.completedFuture(value);
  }

  @Override
  public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> method) {
    // Checked before the hand-over to another thread, which would hide the nesting.
    Load enclosing = loads.get(key);
    if (enclosing != null && enclosing.runsOnThisThread()) {
      return method.get();
    }
    CompletableFuture<Object> stored =
        slowReads == null
            ? findOrLoad(key, method)
            : CompletableFuture.completedFuture(key)
                .thenComposeAsync(sameKey -> findOrLoad(sameKey, method), slowReads);
    return stored.thenApply(this::userValue);
  }

  @Override
  public void put(Object key, @Nullable Object value) {
    outdateLoad(key);
    cache.put(key, toStoreValue(value));
  }

  @Override
  public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
    Object stored = toStoreValue(value);
    outdateLoad(key);
    return toValueWrapper(
        cache.invoke(
            key,
            (entry, arguments) -> {
              Object present = entry.getValue();
              if (present == null) {
                entry.setValue(stored);
              }
              return present;
            }));
  }

  @Override
  public void evict(Object key) {
    evictIfPresent(key);
  }

  @Override
  public boolean evictIfPresent(Object key) {
    outdateLoad(key);
    return cache.remove(key);
  }

  @Override
  public void clear() {
    loads.keySet().forEach(this::outdateLoad);
    cache.removeAll();
  }

  @Override
  public boolean invalidate() {
    boolean hadEntries = cache.iterator().hasNext();
    clear();
    return hadEntries;
  }

  private Object loadBlocking(Object key, Load load, Callable<?> method) {
    try {
      Object stored = storedMeanwhile(key);
      if (stored == null) {
        stored = store(key, load, call(key, method));
      }
      end(key, load).succeed(stored);
      return stored;
    } catch (Throwable failure) {
      end(key, load).fail(unwrapped(failure));
      throw failure;
    }
  }

  private <T> CompletableFuture<Object> findOrLoad(
      Object key, Supplier<CompletableFuture<T>> method) {
    Object stored = lookup(key);
    if (stored != null) {
      return CompletableFuture.completedFuture(stored);
    }
    var load = new Load();
    Load running = loads.putIfAbsent(key, load);
    if (running != null) {
      return byValue
          ? running.result().thenApplyAsync(shared -> ownCopy(key, shared), cacheAccess())
          : running.result();
    }
    var unused =
        loadAsync(key, load, method)
            .whenComplete(
                (value, failure) -> {
                  if (failure == null) {
                    end(key, load).succeed(value);
                  } else {
                    end(key, load).fail(failure);
                  }
                });
    return load.result();
  }

  private <T> CompletableFuture<Object> loadAsync(
      Object key, Load load, Supplier<CompletableFuture<T>> method) {
    try {
      Object stored = storedMeanwhile(key);
      return stored != null
          ? CompletableFuture.completedFuture(stored)
          : method.get().thenApplyAsync(value -> store(key, load, value), cacheAccess());
    } catch (Throwable failure) {
      return CompletableFuture.failedFuture(unwrapped(failure));
    } finally {
      load.detach();
    }
  }

  /** Another load may have ended between the miss and this one's start. Counts no second miss. */
  private @Nullable Object storedMeanwhile(Object key) {
    return cache.containsKey(key) ? lookup(key) : null;
  }

  private Object store(Object key, Load load, @Nullable Object value) {
    Object stored = toStoreValue(value);
    load.unlessOutdated(() -> cache.put(key, stored));
    return stored;
  }

  /** Takes the load off the table before anyone hears of its end and calls again. */
  private Load end(Object key, Load load) {
    loads.remove(key, load);
    load.detach();
    return load;
  }

  private void outdateLoad(Object key) {
    Load load = loads.get(key);
    if (load != null) {
      // In this order, so that a second writer cannot pass a store that is under way.
      load.outdate();
      loads.remove(key, load);
    }
  }

  private Object ownCopy(Object key, Object shared) {
    Object copy = lookup(key);
    return copy != null ? copy : shared;
  }

  private Executor cacheAccess() {
    return slowReads != null ? slowReads : Runnable::run;
  }

  // Spring's interface promises the caller's type without a way to check it.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private <T> @Nullable T userValue(Object stored) {
    return (T) fromStoreValue(stored);
  }

  private static <T> @Nullable T call(Object key, Callable<T> method) {
    try {
      return method.call();
    } catch (Exception e) {
      throw new ValueRetrievalException(key, method, e);
    }
  }

  /** Returns what the method threw, since Spring unwraps nothing that arrives in a future. */
  private static Throwable unwrapped(Throwable failure) {
    Throwable cause = failure.getCause();
    boolean wrapper =
        failure instanceof ValueRetrievalException || failure instanceof ThrowableWrapper;
    return wrapper && cause != null ? unwrapped(cause) : failure;
  }
}
