package dev.larder.guarantees;

import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.start;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Database;
import dev.larder.testing.Gate;
import dev.larder.testing.Heard;
import dev.larder.testing.Logs;
import dev.larder.testing.Managers;
import dev.larder.testing.ManualTime;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CompletionListenerFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A manager on a manual clock, and the parts that most tests of a cache need. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class CacheFixture {
  final ManualTime time = new ManualTime();
  final CacheManager manager = Managers.open(time);
  final Database<String, Integer> database = new Database<>();
  final Heard<String, Integer> heard = new Heard<>();
  final Gate gate = new Gate();
  final Logs logs = new Logs();
  private final AtomicInteger names = new AtomicInteger();

  @AfterEach
  void closeManager() {
    gate.open();
    manager.close();
    logs.close();
  }

  <K, V> LarderCache<K, V> create(MutableConfiguration<K, V> configuration) {
    return create(manager, configuration);
  }

  <K, V> LarderCache<K, V> create(CacheManager owner, MutableConfiguration<K, V> configuration) {
    return (LarderCache<K, V>) owner.createCache("cache" + names.incrementAndGet(), configuration);
  }

  static LarderConfiguration<String, Integer> plain() {
    return new LarderConfiguration<>();
  }

  static javax.cache.expiry.Duration seconds(long seconds) {
    return new javax.cache.expiry.Duration(TimeUnit.SECONDS, seconds);
  }

  void pass(long seconds) {
    time.advance(Duration.ofSeconds(seconds));
  }

  /** Iterates, and so loads nothing. */
  static <K, V> Map<K, V> contents(Cache<K, V> cache) {
    Map<K, V> contents = new HashMap<>();
    cache.forEach(entry -> contents.put(entry.getKey(), entry.getValue()));
    return contents;
  }

  static <K> Future<Void> loadAll(Cache<K, ?> cache, Set<K> keys) {
    CompletionListenerFuture done = new CompletionListenerFuture();
    cache.loadAll(keys, true, done);
    return done;
  }

  static <K> Integer increment(Cache<K, Integer> cache, K key) {
    return cache.invoke(
        key,
        (entry, arguments) -> {
          Integer value = entry.getValue();
          entry.setValue(value == null ? 1 : value + 1);
          return entry.getValue();
        });
  }

  /** Runs an action while the key is held. */
  static <K, V> void holding(Cache<K, V> cache, K key, Runnable action) {
    cache.invoke(
        key,
        (entry, arguments) -> {
          action.run();
          return null;
        });
  }

  /** Fails unless another thread can take each key. */
  static <K> void assertFree(Cache<K, ?> cache, Collection<K> keys) {
    result(start(() -> keys.forEach(key -> holding(cache, key, () -> {}))));
  }

  static Set<Thread> larderThreads() {
    Set<Thread> threads = new HashSet<>(Thread.getAllStackTraces().keySet());
    threads.removeIf(thread -> !thread.getName().startsWith("larder-"));
    return threads;
  }
}
