package dev.larder.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.larder.core.load.Loading;
import dev.larder.core.store.KeyDeadlockException;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.spring.MethodSource.Unshared;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.integration.CacheLoaderException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.support.AbstractValueAdaptingCache;
import org.springframework.core.task.TaskDecorator;

/** Spring's view of a cache. It translates, and leaves all rules of loading to the cache. */
final class SpringCache extends AbstractValueAdaptingCache {
  /** Answers an asynchronous caller after a failure of the cache itself. */
  interface Recovery {
    CompletableFuture<?> from(RuntimeException failure);
  }

  /** A key together with the cache that it is in. */
  record Place(SpringCache cache, Object key) {}

  private static final Log log = LogFactory.getLog(SpringCache.class);
  private static final ThreadLocal<@Nullable Place> REFRESHING = new ThreadLocal<>();

  private final Cache<Object, Object> cache;
  private final Loading<Object, Object> loading;
  private final TaskDecorator callerContext;
  private final Executor levelAccess;
  private final boolean hasSecondLevel;
  private final boolean readsThrough;
  private final boolean needsTheMethod;
  private final boolean guardsLoads;
  private final AtomicBoolean warnedOfOtherKey = new AtomicBoolean();

  /** Asynchronous methods wait for a second level on {@code slowReads}. */
  @SuppressWarnings("unchecked") // A class literal cannot carry type arguments.
  SpringCache(
      Cache<Object, Object> cache,
      boolean allowNullValues,
      TaskDecorator callerContext,
      Executor slowReads) {
    super(allowNullValues);
    this.cache = cache;
    this.loading = cache.unwrap(Loading.class);
    this.callerContext = callerContext;
    LarderConfiguration<Object, Object> settings = Caches.settingsOf(cache);
    hasSecondLevel = settings.getDiskPath().isPresent() || settings.getRedisUri().isPresent();
    readsThrough = settings.isReadThrough();
    needsTheMethod = Caches.needsTheMethod(settings);
    guardsLoads = Caches.guardsLoads(settings);
    levelAccess =
        hasSecondLevel ? task -> slowReads.execute(callerContext.decorate(task)) : Runnable::run;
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
    return asExpected(get(key, refreshing -> completedFuture(method.call()), method));
  }

  @Override
  public @Nullable CompletableFuture<?> retrieve(Object key) {
    return withoutBlocking(() -> get(key));
  }

  @Override
  public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> method) {
    return asExpected(getAsync(key, refreshing -> method.get(), CompletableFuture::failedFuture));
  }

  @Override
  public void put(Object key, @Nullable Object value) {
    cache.put(key, toStoreValue(value));
  }

  @Override
  public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
    Object stored = toStoreValue(value);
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
    return cache.remove(key);
  }

  @Override
  public void clear() {
    cache.removeAll();
  }

  @Override
  public boolean invalidate() {
    boolean hadEntries = cache.iterator().hasNext();
    clear();
    return hadEntries;
  }

  boolean needsTheMethod() {
    return needsTheMethod;
  }

  boolean guardsLoads() {
    return guardsLoads;
  }

  TaskDecorator callerContext() {
    return callerContext;
  }

  Object storedFormOf(@Nullable Object value) {
    return toStoreValue(value);
  }

  void warnOfOtherKey(Method method, @Nullable Throwable cause) {
    if (!warnedOfOtherKey.getAndSet(true)) {
      log.warn(
          "Cache '%s' neither refreshes nor times a call of %s whose key comes out differently on"
                  .formatted(getName(), method)
              + " another thread. If the key depends on the caller's thread, carry that context"
              + " with a TaskDecorator bean. Callers must not change the arguments afterwards.",
          cause);
    }
  }

  /**
   * Runs a refresh, in which the key looks absent. Its method may call another that is cached under
   * the same key, and would otherwise renew the old value for ever.
   */
  void whileRefreshing(Object key, Runnable refresh) {
    REFRESHING.set(new Place(this, key));
    try {
      refresh.run();
    } finally {
      REFRESHING.remove();
    }
  }

  /** Looks a key up, and has the method refresh a value that is due. */
  @Nullable ValueWrapper find(Object key, CachedMethod method) {
    if (isRefreshingHere(key)) {
      return null;
    }
    return toValueWrapper(
        needsNoSource() ? cache.get(key) : loading.find(key, new MethodSource(this, method)));
  }

  @Nullable CompletableFuture<?> findAsync(Object key, CachedMethod method) {
    return isRefreshingHere(key) ? null : withoutBlocking(() -> find(key, method));
  }

  /**
   * Returns the key's value, from a blocking method if need be.
   *
   * @param named what a {@link ValueRetrievalException} is to name as the loader
   */
  @Nullable Object get(Object key, CachedMethod method, Callable<?> named) {
    ValueWrapper hit = find(key, method);
    return hit != null ? hit.get() : load(key, method, named);
  }

  /** Is the rest of {@link #get(Object, CachedMethod, Callable)} after a miss. */
  @Nullable Object load(Object key, CachedMethod method, Callable<?> named) {
    Object answer;
    try {
      answer = loading.load(key, new MethodSource(this, method));
    } catch (MethodFailure e) {
      throw new ValueRetrievalException(key, named, e.asThrown());
    } catch (CacheLoaderException e) {
      // After a time-out or an interrupt, no error handler may have the method called once more.
      throw new ValueRetrievalException(key, named, e);
    } catch (CacheException e) {
      if (e.getCause() instanceof KeyDeadlockException) {
        // Methods that need each other's keys work without a cache, so they work with one.
        return call(key, method, named);
      }
      throw e;
    }
    if (!(answer instanceof Unshared unshared)) {
      return fromStoreValue(answer);
    }
    return method.equals(unshared.owner())
        ? unshared.value()
        : putIfAdmitted(key, method, call(key, method, named));
  }

  /** Cancelling the future takes this caller off the load, and affects no other. */
  CompletableFuture<@Nullable Object> getAsync(Object key, CachedMethod method, Recovery recovery) {
    if (isRefreshingHere(key)) {
      return loadAsync(key, method, recovery);
    }
    if (!needsNoSource()) {
      return answer(
          () -> loading.getAsync(key, new MethodSource(this, method)), key, method, recovery);
    }
    return Futures.then(
        CompletableFuture.supplyAsync(() -> get(key), levelAccess),
        (hit, failure) ->
            failure != null
                ? failed(failure, recovery)
                : hit instanceof ValueWrapper found
                    ? completedFuture(found.get())
                    : loadAsync(key, method, recovery));
  }

  /** Is the rest of {@link #getAsync} after a miss. */
  CompletableFuture<@Nullable Object> loadAsync(
      Object key, CachedMethod method, Recovery recovery) {
    return answer(
        () -> loading.loadAsync(key, new MethodSource(this, method)), key, method, recovery);
  }

  private boolean isRefreshingHere(Object key) {
    return needsTheMethod && new Place(this, key).equals(REFRESHING.get());
  }

  /** JCache's own {@code get} asks the cache's loader first, and refuses a closed cache. */
  private boolean needsNoSource() {
    return readsThrough || cache.isClosed();
  }

  private CompletableFuture<@Nullable Object> answer(
      Supplier<CompletableFuture<?>> load, Object key, CachedMethod method, Recovery recovery) {
    CompletableFuture<?> started;
    try {
      started = load.get();
    } catch (RuntimeException e) {
      started = failedFuture(e);
    }
    return Futures.then(
        started,
        (answer, failure) -> {
          if (failure != null) {
            return failed(failure, recovery);
          } else if (!(answer instanceof Unshared unshared)) {
            return completedFuture(fromStoreValue(answer));
          } else if (method.equals(unshared.owner())) {
            return completedFuture(unshared.value());
          }
          return callAsync(key, method);
        });
  }

  private static CompletableFuture<?> failed(Throwable failure, Recovery recovery) {
    Throwable cause = failure.getCause();
    if (failure instanceof CompletionException && cause != null) {
      return failed(cause, recovery);
    }
    boolean ofTheLoad = failure instanceof MethodFailure || failure instanceof CacheLoaderException;
    return !ofTheLoad && failure instanceof RuntimeException ofTheCache
        ? recovery.from(ofTheCache)
        : failedFuture(MethodFailure.originalOf(failure));
  }

  private static @Nullable Object call(Object key, CachedMethod method, Callable<?> named) {
    try {
      return method.call(false).join();
    } catch (Exception e) {
      throw new ValueRetrievalException(key, named, e);
    }
  }

  private CompletableFuture<?> callAsync(Object key, CachedMethod method) {
    try {
      return Futures.then(
          method.call(false),
          (value, failure) ->
              failure != null
                  ? failedFuture(failure)
                  : CompletableFuture.supplyAsync(
                      () -> putIfAdmitted(key, method, value), levelAccess));
    } catch (Exception e) {
      return failedFuture(MethodFailure.originalOf(e));
    }
  }

  private @Nullable Object putIfAdmitted(Object key, CachedMethod method, @Nullable Object value) {
    if (method.admits(value)) {
      put(key, value);
    }
    return value;
  }

  private @Nullable CompletableFuture<?> withoutBlocking(Supplier<@Nullable ValueWrapper> lookUp) {
    if (hasSecondLevel) {
      return CompletableFuture.supplyAsync(lookUp, levelAccess);
    }
    ValueWrapper value = lookUp.get();
    return value == null ? null : completedFuture(value);
  }

  // Spring's interface promises the caller's type without a way to check it.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
  static <T> T asExpected(@Nullable Object value) {
    return (T) value;
  }
}
