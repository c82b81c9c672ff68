package dev.larder.quarkus.runtime;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.larder.core.engine.Entries;
import dev.larder.core.load.Source;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import io.quarkus.cache.CacheException;
import io.quarkus.cache.runtime.AbstractCache;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * Translates Quarkus's cache API into calls on a Larder cache.
 *
 * <p>An event loop does nothing here but answer a hit in a heap-only cache, which takes no lock.
 * All else may wait for I/O, a listener or a key that a JCache call has locked, and goes to {@link
 * Workers}.
 */
abstract class QuarkusCache extends AbstractCache {
  final LarderCache<Object, Object> store;
  final Workers workers;
  final boolean tiered;
  final boolean timed;

  /** Stands for Caffeine's maximum size of zero. Larder's bounds start at one. */
  volatile boolean keepsNothing;

  private final Entries<Object, Object> entries;
  private final boolean serializesKeys;

  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  QuarkusCache(Cache<Object, Object> store, Workers workers) {
    LarderConfiguration<?, ?> inForce = store.getConfiguration(LarderConfiguration.class);
    this.store = store.unwrap(LarderCache.class);
    this.workers = workers;
    entries = store.unwrap(Entries.class);
    tiered = inForce.getDiskPath().isPresent() || inForce.getRedisUri().isPresent();
    serializesKeys = tiered || inForce.isStoreByValue();
    timed = entries.timing().loadTimeout() != NEVER;
  }

  @Override
  public String getName() {
    return store.getName();
  }

  @Override
  public <K, V> Uni<V> get(K key, Function<K, V> loader) {
    return getOrLoad(Caller.awaiting(), key, () -> loadNow(key, loader), /* blocks= */ true);
  }

  @Override
  public <K, V> Uni<V> getAsync(K key, Function<K, Uni<V>> loader) {
    return getOrLoad(Caller.current(), key, () -> loader.apply(key), /* blocks= */ false);
  }

  @Override
  public Uni<Void> invalidate(Object key) {
    requireNonNull(key, NULL_KEYS_NOT_SUPPORTED_MSG);
    return invalidation(() -> store.remove(storedKey(key)));
  }

  @Override
  public Uni<Void> invalidateAll() {
    return invalidation(store::clear);
  }

  @Override
  public Uni<Void> invalidateIf(Predicate<Object> predicate) {
    return invalidation(
        () -> entries().removeIf(key -> predicate.test(StoredForms.toKey(key, getName()))));
  }

  final Entries<Object, Object> entries() {
    if (store.isClosed()) {
      throw new IllegalStateException("Cache '" + getName() + "' is closed");
    }
    return entries;
  }

  final Object storedKey(Object key) {
    return serializesKeys ? StoredForms.ofKey(key) : key;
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

  private <V> Uni<V> getOrLoad(Caller caller, Object key, Supplier<Uni<?>> method, boolean blocks) {
    requireNonNull(key, NULL_KEYS_NOT_SUPPORTED_MSG);
    return caller.uni(
        context -> {
          var loader = new Loader(this, key, method, context, blocks);
          return Context.isOnEventLoopThread()
              ? fromEventLoop(storedKey(key), loader)
              : findOrLoad(storedKey(key), loader, blocks);
        });
  }

  /**
   * Even on the heap a miss may block: it ends an expired entry, and waits for synchronous
   * listeners. Only an entry that expires between the check and the read has them run on the loop.
   */
  private CompletableFuture<@Nullable Object> fromEventLoop(Object storedKey, Loader loader) {
    boolean atHand = !tiered && store.containsKey(storedKey);
    Object hit = atHand ? entries.find(storedKey, loader) : null;
    if (hit != null) {
      return completedFuture(hit);
    }
    // This source only hands the method back to the loop, and so never blocks.
    Source<Object, Object> source = loader.detached();
    return workers.start(
        () ->
            atHand
                ? entries.loadOrJoin(storedKey, source, false)
                : findOrLoad(storedKey, source, false));
  }

  private CompletableFuture<@Nullable Object> findOrLoad(
      Object storedKey, Source<Object, Object> source, boolean blocks) {
    Object hit = entries().find(storedKey, source);
    return hit != null ? completedFuture(hit) : entries.loadOrJoin(storedKey, source, blocks);
  }

  private Uni<Void> invalidation(Runnable removal) {
    return Caller.awaiting().uni(context -> workers.run(removal));
  }
}
