package dev.larder.stress.redis;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.stress.redis.History.Read;
import dev.larder.stress.redis.History.Write;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.integration.CacheLoader;

/**
 * One node. Its writer puts and removes its share of some keys, changes its share of the source's
 * rows, and adds keys that are never written again. Its reader reads all nodes' keys and rows.
 */
final class Application implements AutoCloseable {
  static final int NODES = 3;
  private static final int KEYS = 60;

  private final int node;
  private final History history;
  private final Map<String, Long> source;
  private final CacheManager manager;
  private final Cache<String, Long> written;
  private final Cache<String, Long> loaded;
  private final List<CompletableFuture<Void>> workers = new ArrayList<>();
  private volatile boolean stopping;
  private long version = 1;

  Application(int node, String uri, Duration timeout, Map<String, Long> source, History history) {
    this.node = node;
    this.history = history;
    this.source = source;
    manager = new LarderCachingProvider().getCacheManager(URI.create("larder:node" + node), null);
    LarderConfiguration<String, Long> settings = new LarderConfiguration<>();
    settings.setRedisUri(uri).setRedisTimeout(timeout);
    written = manager.createCache("written", settings);
    Loader loader = new Loader(source);
    loaded =
        manager.createCache(
            "loaded",
            new LarderConfiguration<>(settings)
                .setReadThrough(true)
                .setCacheLoaderFactory(() -> loader));
    for (int key = node; key < KEYS; key += NODES) {
      source.put("row" + key, version);
      history.writes.add(
          new Write("row" + key, version, false, System.nanoTime(), System.nanoTime(), true));
    }
  }

  void start(SplittableRandom random) {
    repeat(random.split(), 10, this::write);
    repeat(random.split(), 2, r -> tryRead((r.nextBoolean() ? "key" : "row") + r.nextInt(KEYS)));
  }

  void stop() {
    stopping = true;
    workers.forEach(CompletableFuture::join);
  }

  /** Returns whether the read was answered. */
  boolean tryRead(String key) {
    long start = System.nanoTime();
    try {
      Long seen = (key.startsWith("row") ? loaded : written).get(key);
      history.reads.add(
          new Read(key, seen == null ? History.ABSENT : seen, start, System.nanoTime(), node));
      return true;
    } catch (CacheException e) {
      return false;
    }
  }

  private void write(SplittableRandom random) {
    long next = ++version;
    int own = random.nextInt(KEYS / NODES) * NODES + node;
    switch (random.nextInt(6)) {
      case 0 -> change("key" + own, true, written::remove);
      case 1 -> change("key" + own, false, key -> written.put(key, next));
      case 2 -> change("key" + own, false, key -> written.getAndPut(key, next));
      case 3 -> change("once" + node + "-" + next, false, key -> written.put(key, next));
      default ->
          change(
              "row" + own,
              false,
              key -> {
                source.put(key, next);
                loaded.remove(key);
              });
    }
  }

  private void change(String key, boolean leavesAbsent, Consumer<String> action) {
    long start = System.nanoTime();
    boolean acknowledged = true;
    try {
      action.accept(key);
    } catch (CacheException e) {
      acknowledged = false;
    }
    history.writes.add(
        new Write(key, version, leavesAbsent, start, System.nanoTime(), acknowledged));
  }

  private void repeat(SplittableRandom random, int pauseMillis, Consumer<SplittableRandom> step) {
    Runnable loop =
        () -> {
          while (!stopping) {
            step.accept(random);
            LockSupport.parkNanos(MILLISECONDS.toNanos(pauseMillis));
          }
        };
    workers.add(CompletableFuture.runAsync(loop, work -> new Thread(work).start()));
  }

  @Override
  public void close() {
    try {
      stop();
    } finally {
      manager.close();
    }
  }

  /** Slow enough after reading a row for another node to change it meanwhile. */
  private record Loader(Map<String, Long> source) implements CacheLoader<String, Long> {
    @Override
    public Long load(String key) {
      Long row = source.get(key);
      LockSupport.parkNanos(MILLISECONDS.toNanos(20));
      return row;
    }

    @Override
    public Map<String, Long> loadAll(Iterable<? extends String> keys) {
      Map<String, Long> rows = new HashMap<>();
      keys.forEach(key -> rows.put(key, load(key)));
      return rows;
    }
  }
}
