package dev.larder.redis;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import dev.larder.spi.Change;
import dev.larder.spi.Outcome;
import dev.larder.spi.Stored;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** One cache's entries in Redis, each a string key of its own with the server's own expiry. */
final class RedisBackend implements Backend {
  private final String cacheName;
  private final Namespace namespace;
  private final Requests requests;
  private final BackendListener listener;
  private final Deployment deployment;
  private final Coherence coherence;
  private final Runnable release;
  private final AtomicBoolean closed = new AtomicBoolean();

  RedisBackend(
      BackendSpec spec, BackendListener listener, Deployment deployment, Runnable release) {
    this.cacheName = spec.cacheName();
    this.namespace = new Namespace(spec.keyPrefix(), cacheName);
    this.requests = new Requests(namespace, listener);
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
    return call("read from", () -> deployment.execute(keys, requests::read));
  }

  @Override
  public Outcome write(Change change) {
    return writeAll(List.of(change)).get(0);
  }

  @Override
  public List<Outcome> writeAll(List<Change> changes) {
    return call("write to", () -> deployment.execute(changes, requests::write));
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
      private Iterator<byte[]> page = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        if (!page.hasNext()) {
          page = call("list its keys in", scan::nextPage).iterator();
        }
        return page.hasNext();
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
    while (!call(action, () -> deployment.execute(scan.nextPage(), Requests::unlink)).isEmpty()) {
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
