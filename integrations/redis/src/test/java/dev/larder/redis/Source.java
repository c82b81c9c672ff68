package dev.larder.redis;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.larder.jcache.LarderConfiguration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.integration.CacheLoader;

/** A database of one value for all keys, whose readers can be held up after they have read it. */
final class Source implements CacheLoader<String, String> {
  final AtomicInteger loads = new AtomicInteger();
  volatile String value = "old";
  volatile boolean down;
  private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);

  /** Creates the read-through cache {@code c} on a node. */
  Cache<String, String> cacheOn(Node node) {
    return node.manager.createCache(
        "c",
        new LarderConfiguration<String, String>()
            .setReadThrough(true)
            .setCacheLoaderFactory(() -> this));
  }

  /** Holds up the next load, until the future that is returned is completed. */
  CompletableFuture<Void> holdNextLoad() {
    CompletableFuture<Void> closed = new CompletableFuture<>();
    gate = closed;
    return closed;
  }

  @Override
  public String load(String key) {
    String read = value;
    CompletableFuture<Void> mine = gate;
    gate = CompletableFuture.completedFuture(null);
    loads.incrementAndGet();
    mine.orTimeout(60, SECONDS).join();
    if (down) {
      throw new IllegalStateException("the source is down");
    }
    return read;
  }

  @Override
  public Map<String, String> loadAll(Iterable<? extends String> keys) {
    Map<String, String> values = new HashMap<>();
    keys.forEach(key -> values.put(key, load(key)));
    return values;
  }
}
