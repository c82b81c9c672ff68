package dev.larder.quarkus.runtime;

import static dev.larder.core.store.Expiring.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.larder.core.engine.Bounds;
import dev.larder.core.engine.Room;
import dev.larder.core.expiry.Timing;
import dev.larder.core.load.Source;
import io.quarkus.cache.CaffeineCache;
import io.quarkus.runtime.BlockingOperationNotAllowedException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Adds what applications reach by {@code cache.as(CaffeineCache.class)}. */
final class CaffeineCompatibleCache extends QuarkusCache implements CaffeineCache {
  CaffeineCompatibleCache(Cache<Object, Object> store, Workers workers) {
    super(store, workers);
  }

  @Override
  public Set<Object> keySet() {
    refuseToBlockEventLoop("keySet");
    Set<Object> keys = new HashSet<>();
    Consumer<Object> add = key -> keys.add(StoredForms.toKey(key, getName()));
    // In this order, a key whose load ends meanwhile is not missed.
    entries().pendingKeys().forEach(add);
    store.keys().forEach(add);
    return Set.copyOf(keys);
  }

  @Override
  @SuppressWarnings("unchecked") // The API leaves it to callers to keep a key to one value type.
  public <V> @Nullable CompletableFuture<V> getIfPresent(Object key) {
    Object storedKey = storedKey(requireNonNull(key, NULL_KEYS_NOT_SUPPORTED_MSG));
    refuseToBlockEventLoop("getIfPresent");
    Object hit = store.get(storedKey);
    CompletableFuture<@Nullable Object> found =
        hit != null ? completedFuture(hit) : entries().pending(storedKey);
    return found == null ? null : (CompletableFuture<V>) found.thenApply(StoredForms::toValue);
  }

  @Override
  public <V> void put(Object key, CompletableFuture<V> valueFuture) {
    Object storedKey = storedKey(requireNonNull(key, NULL_KEYS_NOT_SUPPORTED_MSG));
    refuseToBlockEventLoop("put");
    if (!valueFuture.isDone()) {
      putPending(key, storedKey, valueFuture);
    } else if (keepsNothing || valueFuture.isCompletedExceptionally()) {
      store.remove(storedKey);
    } else {
      store.put(storedKey, StoredForms.ofValue(valueFuture.join()));
    }
  }

  @Override
  public void setExpireAfterWrite(Duration duration) {
    long nanos = nanosOf(duration);
    requireConfigured("expire-after-write", entries().timing().afterWrite() != NEVER);
    entries().changeLifetimes(timing -> timing.withLimits(nanos, timing.afterAccess()));
  }

  @Override
  public void setExpireAfterAccess(Duration duration) {
    long nanos = nanosOf(duration);
    requireConfigured("expire-after-access", entries().timing().afterAccess() != NEVER);
    entries().changeLifetimes(timing -> timing.withLimits(timing.afterWrite(), nanos));
  }

  @Override
  public void setMaximumSize(long maximumSize) {
    if (maximumSize < 0) {
      throw new IllegalArgumentException("Cache '" + getName() + "' cannot hold " + maximumSize);
    }
    Room<Object, Object> room = entries().room();
    requireConfigured("maximum-size or max-entries", room.maxEntries() != Bounds.NONE);
    keepsNothing = maximumSize == 0;
    // The largest number would mean that there is no bound.
    room.setMaxEntries(Math.max(1, Math.min(maximumSize, Bounds.NONE - 1)));
    if (maximumSize == 0) {
      room.trim(0, 0);
    }
  }

  /** Makes the future the key's load, so that readers wait for it and later writes outdate it. */
  private void putPending(Object key, Object storedKey, CompletableFuture<?> future) {
    // A load that is given up cancels the copy, and leaves the caller's future alone.
    Supplier<Uni<?>> value = () -> Uni.createFrom().completionStage(future.copy());
    var loader = new Loader(this, key, value, io.smallrye.mutiny.Context.empty(), false);
    var taken = new AtomicBoolean();
    var source =
        new Source<Object, Object>() {
          @Override
          public CompletableFuture<Object> start(Object stored) {
            taken.set(true);
            return loader.start(stored);
          }

          @Override
          public boolean keeps(Object loaded) {
            return loader.keeps(loaded);
          }

          @Override
          public boolean puts() {
            return true;
          }
        };
    // A reader may begin its own load just after the removal.
    while (!taken.get()) {
      store.remove(storedKey);
      var call = entries().loadOrJoin(storedKey, source, /* blocks= */ false);
      if (!taken.get() && !call.cancel(false)) {
        var unused = call.join(); // Throws if the second level has failed.
      }
    }
  }

  /** These methods answer at once, so their work cannot be handed to another thread. */
  private void refuseToBlockEventLoop(String method) {
    if (tiered && Context.isOnEventLoopThread()) {
      throw new BlockingOperationNotAllowedException(
          "%s would block an event loop, since cache '%s' is on disk or in Redis: call it on a worker thread"
              .formatted(method, getName()));
    }
  }

  private void requireConfigured(String setting, boolean configured) {
    if (!configured) {
      throw new IllegalStateException(
          "Cache '%s' was started without %s, so that cannot be changed"
              .formatted(getName(), setting));
    }
  }

  /** A limit that is too long to count stays a limit, so that it can be changed again. */
  private long nanosOf(Duration lifetime) {
    if (lifetime.isNegative()) {
      throw new IllegalArgumentException("A lifetime in cache '" + getName() + "' is " + lifetime);
    }
    return Math.min(Timing.nanosOf(lifetime), NEVER - 1);
  }
}
