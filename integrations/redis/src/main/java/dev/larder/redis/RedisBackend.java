package dev.larder.redis;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendListener;
import dev.larder.spi.Change;
import dev.larder.spi.Lease;
import dev.larder.spi.Outcome;
import dev.larder.spi.Stored;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** One cache's entries in Redis, each a string key of its own with the server's own expiry. */
final class RedisBackend implements Backend {
  private static final System.Logger LOG = System.getLogger(RedisBackend.class.getName());

  private final String cacheName;
  private final Namespace namespace;
  private final Requests requests;
  private final Leases leases;
  private final BackendListener listener;
  private final Deployment deployment;
  private final Coherence coherence;
  private final Runnable release;
  private final AtomicBoolean closed = new AtomicBoolean();

  RedisBackend(
      String cacheName,
      Namespace namespace,
      BackendListener listener,
      Deployment deployment,
      Runnable release) {
    this.cacheName = cacheName;
    this.namespace = namespace;
    this.requests = new Requests(namespace);
    this.leases = new Leases(deployment, namespace, requests);
    this.listener = listener;
    this.deployment = deployment;
    this.coherence = deployment.coherence();
    this.release = release;
    coherence.subscribe(namespace, listener);
  }

  @Override
  public @Nullable Stored read(byte[] key) {
    return readAll(List.of(key)).get(0);
  }

  @Override
  public List<@Nullable Stored> readAll(List<byte[]> keys) {
    if (!requests.needsAtomicReads()) {
      List<@Nullable Stored> entries = execute("read from", keys, requests::read);
      if (!requests.needsAtomicReads()) {
        return entries;
      }
    }
    return execute("read from", keys, requests::readAtomically);
  }

  @Override
  public Outcome write(Change change) {
    return writeAll(List.of(change)).get(0);
  }

  @Override
  public List<Outcome> writeAll(List<Change> changes) {
    List<Outcome> outcomes = execute("write to", changes, requests::write);
    for (Change change : changes) {
      Lease lease = change.lease();
      if (lease != null) {
        leases.spent(lease);
      }
    }
    return outcomes;
  }

  @Override
  public List<Boolean> acquire(List<Lease> wanted, long millis) {
    return call("take a lease in", () -> leases.hold(wanted, millis, false));
  }

  @Override
  public List<Boolean> renew(List<Lease> held, long millis) {
    return call("renew a lease in", () -> leases.hold(held, millis, true));
  }

  @Override
  public void release(List<Lease> held) {
    try {
      leases.release(held);
    } catch (RedisFailure e) {
      LOG.log(System.Logger.Level.DEBUG, "A lease is left to end by itself: {0}", e.getMessage());
    }
  }

  @Override
  public boolean wasLast(byte[] key, long stamp) {
    return execute("read from", List.of(key), k -> requests.wasLast(k, stamp)).get(0);
  }

  @Override
  public void touch(byte[] key, long stamp, long lifetime) {
    if (!deployment.post(requests.touch(key, stamp, lifetime))) {
      listener.invalidated(key);
    }
  }

  @Override
  public Iterator<byte[]> keys() {
    KeyScan scan = call("list its keys in", () -> new KeyScan(deployment, namespace));
    return new Iterator<>() {
      private final DistinctKeys given = new DistinctKeys();
      private Iterator<byte[]> page = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!page.hasNext()) {
          List<byte[]> found = call("list its keys in", scan::nextPage);
          if (found.isEmpty()) {
            return false;
          }
          page = found.stream().filter(given::add).toList().iterator();
        }
        return true;
      }

      @Override
      public byte[] next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return namespace.cacheKey(page.next());
      }
    };
  }

  @Override
  public void clear() {
    String action = "clear its keys in";
    KeyScan scan = call(action, () -> new KeyScan(deployment, namespace));
    while (!execute(action, call(action, scan::nextPage), Requests::unlink).isEmpty()) {
      // Each round has removed a page.
    }
  }

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public boolean isCoherent() {
    return coherence.isCurrent();
  }

  @Override
  public void destroy() {
    try {
      clear();
    } finally {
      close();
    }
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      coherence.unsubscribe(namespace, listener);
      release.run();
    }
  }

  private <T, R> List<R> execute(String action, List<T> items, Function<T, Request<R>> toRequest) {
    return call(action, () -> deployment.execute(namespace, items, toRequest));
  }

  private <R> R call(String action, Supplier<R> work) {
    try {
      return work.get();
    } catch (RedisFailure e) {
      if (closed.get()) {
        throw new IllegalStateException("Cache '" + cacheName + "' is closed", e);
      }
      throw new CacheException(
          "Cache '" + cacheName + "' could not " + action + " Redis: " + e.getMessage(),
          e.getCause());
    }
  }
}
