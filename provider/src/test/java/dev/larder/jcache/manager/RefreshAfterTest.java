package dev.larder.jcache.manager;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.testing.Managers;
import dev.larder.testing.ManualTime;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class RefreshAfterTest {
  /** A call to the loader, which waits for the test to answer it. */
  private record Load(Thread thread, CompletableFuture<String> answer) {
    /** Waits until the thread is back in its pool, the only place where its wait is timed. */
    void awaitHandled() throws InterruptedException {
      while (thread.getState() != Thread.State.TIMED_WAITING) {
        Thread.sleep(1);
      }
    }
  }

  private final ManualTime time = new ManualTime();
  private final CacheManager manager = Managers.open(time, "larder.caches.a.refresh-after=1m");
  private final BlockingQueue<Load> loads = new LinkedBlockingQueue<>();
  private Cache<Integer, String> cache;

  @BeforeEach
  void holdAnEntryThatIsDue() {
    var configuration = new MutableConfiguration<Integer, String>().setReadThrough(true);
    cache = manager.createCache("a", configuration.setCacheLoaderFactory(WaitingLoader::new));
    cache.put(1, "old");
    time.advance(ofSeconds(59));
    assertThat(cache.get(1)).isEqualTo("old");
    time.advance(ofSeconds(1));
  }

  @AfterEach
  void noOtherLoadWasStarted() {
    manager.close();
    assertThat(loads).isEmpty();
  }

  @Test
  void readersGetTheOldValueWhileOneReloadRuns() throws Exception {
    Load load = readAndAwaitLoad();
    for (int i = 0; i < 100; i++) {
      assertThat(cache.get(1)).isEqualTo("old");
    }
    load.answer.complete("new");
    load.awaitHandled();
    assertThat(cache.get(1)).isEqualTo("new");
  }

  @Test
  void aFailedReloadKeepsTheValueAndIsTriedAgainLater() throws Exception {
    Load failing = readAndAwaitLoad();
    failing.answer.completeExceptionally(new IllegalStateException("the database is down"));
    failing.awaitHandled();
    assertThat(cache.get(1)).isEqualTo("old");
    time.advance(ofSeconds(60));
    Load retry = readAndAwaitLoad();
    retry.answer.complete("new");
    retry.awaitHandled();
    assertThat(cache.get(1)).isEqualTo("new");
  }

  @Test
  void aWriteDuringTheReloadWins() throws Exception {
    Load load = readAndAwaitLoad();
    cache.put(1, "written");
    load.answer.complete("stale");
    load.awaitHandled();
    assertThat(cache.get(1)).isEqualTo("written");
  }

  @Test
  void aRemovalDuringTheReloadWins() throws Exception {
    Load load = readAndAwaitLoad();
    cache.remove(1);
    load.answer.complete("stale");
    load.awaitHandled();
    assertThat(cache.containsKey(1)).isFalse();
  }

  private Load readAndAwaitLoad() throws InterruptedException {
    assertThat(cache.get(1)).isEqualTo("old");
    Load load = loads.poll(20, TimeUnit.SECONDS);
    assertThat(load.thread).isNotSameAs(Thread.currentThread());
    return load;
  }

  private final class WaitingLoader implements CacheLoader<Integer, String> {
    @Override
    public String load(Integer key) {
      var load = new Load(Thread.currentThread(), new CompletableFuture<>());
      loads.add(load);
      return load.answer.join();
    }

    @Override
    public Map<Integer, String> loadAll(Iterable<? extends Integer> keys) {
      throw new UnsupportedOperationException();
    }
  }
}
