package dev.larder.core.load;

import static java.time.Duration.ofSeconds;

import dev.larder.core.LruCache;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Logs;
import dev.larder.testing.Managers;
import dev.larder.testing.ManualTime;
import dev.larder.testing.Threads;
import dev.larder.testing.Threads.Running;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import javax.cache.integration.CacheLoader;

/** One cache behind one of its faces, on a manual clock, with a source that the test answers. */
final class Subject implements AutoCloseable {
  enum Face {
    CORE,
    CORE_ASYNC,
    FUNCTION,
    ASYNC,
    READ_THROUGH;

    boolean isAsync() {
      return this == CORE_ASYNC || this == ASYNC;
    }
  }

  final ManualTime time = new ManualTime();
  final Logs logs = new Logs();
  final AtomicInteger calls = new AtomicInteger();
  private final BlockingQueue<CompletableFuture<String>> asked = new LinkedBlockingQueue<>();
  private final Face face;
  private CacheManager manager;
  private LruCache<Object, String> core;
  LarderCache<Object, String> jcache;

  /** Settings are given as "name=seconds". */
  Subject(Face face, String... settings) {
    this.face = face;
    if (face == Face.CORE || face == Face.CORE_ASYNC) {
      LruCache.Builder builder = LruCache.builder().maxEntries(100).clock(time::now);
      for (String setting : settings) {
        Duration duration = ofSeconds(Long.parseLong(setting.substring(setting.indexOf('=') + 1)));
        switch (setting.substring(0, setting.indexOf('='))) {
          case "expire-after-write" -> builder.expireAfterWrite(duration);
          case "refresh-after" -> builder.refreshAfter(duration);
          case "stale-if-error" -> builder.staleIfError(duration);
          default -> builder.loadTimeout(duration);
        }
      }
      core = builder.build();
      return;
    }
    manager =
        Managers.open(
            time,
            Stream.of(settings)
                .map(each -> "larder.defaults." + each + "s")
                .toArray(String[]::new));
    var configuration =
        new LarderConfiguration<Object, String>().setStoreByValue(false).setMaxEntries(100);
    if (face == Face.READ_THROUGH) {
      configuration.setReadThrough(true).setCacheLoaderFactory(Loader::new);
    }
    jcache = (LarderCache<Object, String>) manager.createCache("c", configuration);
  }

  /** Starts a call, and returns once it has its answer or waits for one. */
  Running<String> call(Object key) {
    if (face.isAsync()) {
      return new Running<>(
          null, core != null ? core.getAsync(key, this::ask) : jcache.getAsync(key, this::ask));
    }
    return Threads.awaitBlocked(
        Threads.start(
            () ->
                switch (face) {
                  case CORE -> core.get(key, this::await);
                  case FUNCTION -> jcache.get(key, this::await);
                  default -> jcache.get(key);
                }));
  }

  String get(Object key) {
    return Threads.result(call(key));
  }

  /** Returns the source's next call, for the test to complete. */
  CompletableFuture<String> nextLoad() {
    Threads.await("the source is asked", () -> !asked.isEmpty());
    return asked.remove();
  }

  /** Calls, and has the load that this causes fail. */
  String getWhileDown(Object key) {
    Running<String> call = call(key);
    nextLoad().completeExceptionally(new IllegalStateException("down"));
    return Threads.result(call);
  }

  String getLoading(Object key, String value) {
    Running<String> call = call(key);
    nextLoad().complete(value);
    return Threads.result(call);
  }

  /** Looks a key up without loading or refreshing it. */
  String peek(Object key) {
    if (core != null) {
      return core.get(key);
    }
    return face != Face.READ_THROUGH || jcache.containsKey(key) ? jcache.get(key) : null;
  }

  void put(Object key, String value) {
    if (core != null) {
      core.put(key, value);
    } else {
      jcache.put(key, value);
    }
  }

  void remove(Object key) {
    if (core != null) {
      core.remove(key);
    } else {
      jcache.remove(key);
    }
  }

  void clear() {
    if (core != null) {
      core.evictAll();
    } else {
      jcache.clear();
    }
  }

  void pass(long seconds) {
    time.advance(ofSeconds(seconds));
  }

  @Override
  public void close() {
    if (manager != null) {
      manager.close();
    }
    logs.close();
  }

  private CompletableFuture<String> ask(Object key) {
    var load = new CompletableFuture<String>();
    calls.incrementAndGet();
    asked.add(load);
    return load;
  }

  private String await(Object key) {
    CompletableFuture<String> load = ask(key);
    try {
      return load.get();
    } catch (ExecutionException e) {
      throw Threads.sneak(e.getCause());
    } catch (InterruptedException e) {
      load.cancel(false);
      throw Threads.sneak(e);
    }
  }

  private final class Loader implements CacheLoader<Object, String> {
    @Override
    public String load(Object key) {
      return await(key);
    }

    @Override
    public Map<Object, String> loadAll(Iterable<?> keys) {
      throw new UnsupportedOperationException();
    }
  }
}
