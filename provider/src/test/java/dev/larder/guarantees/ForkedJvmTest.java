package dev.larder.guarantees;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.types.ForkedJvm;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Database;
import dev.larder.testing.Gate;
import dev.larder.testing.Heard;
import dev.larder.testing.Managers;
import dev.larder.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import org.junit.jupiter.api.Test;

/** The guarantees that need a small heap, another JDK or a JVM that has only just started. */
class ForkedJvmTest {
  @Test
  void slowAsynchronousListenersCannotFillTheHeap() throws Exception {
    assertThat(fork("current", SlowListeners.class, "-Xmx64m"))
        .doesNotContain("OutOfMemoryError")
        .contains("heard 2000 of 2000");
  }

  @Test
  void tenThousandVirtualThreadsLoadingSlowKeysAllFinish() throws Exception {
    assertThat(fork("25", VirtualThreads.class, "-Djdk.virtualThreadScheduler.maxPoolSize=2"))
        .isEqualToIgnoringNewLines(
            "10000 keys: 10000 loads, 10000 right; 100 keys: 100 loads, 10000 right; ");
  }

  @Test
  void tenThousandCachesFitInASmallHeapAndShareTheirThreads() throws Exception {
    assertThat(fork("current", ManyCaches.class, "-Xmx128m"))
        .contains("within budget: true, newest kept: true, threads: 1, then 0");
  }

  @Test
  void userCodeThatRecursesWithoutEndLeavesNoKeyHeld() throws Exception {
    assertThat(fork("current", RunawayRecursion.class, "-Xss256k"))
        .isEqualToIgnoringNewLines("40 overflows, all keys free");
  }

  private static String fork(String jdk, Class<?> program, String option) throws Exception {
    return ForkedJvm.run(
        jdk, List.of(option, "-cp", System.getProperty("java.class.path"), program.getName()));
  }

  /** Puts 500 MB, one cache after another, past forty listeners that are slower than that. */
  static final class SlowListeners {
    public static void main(String[] arguments) {
      AtomicInteger count = new AtomicInteger();
      CacheEntryCreatedListener<Integer, byte[]> slow =
          events -> {
            LockSupport.parkNanos(5_000_000);
            count.incrementAndGet();
          };
      try (CacheManager manager = Managers.open()) {
        inParallel(
            10,
            thread -> {
              for (int number = 0; number < 4; number++) {
                Cache<Integer, byte[]> cache =
                    manager.createCache(thread + "/" + number, new MutableConfiguration<>());
                cache.registerCacheEntryListener(
                    new MutableCacheEntryListenerConfiguration<>(() -> slow, null, false, false));
                IntStream.range(0, 50).forEach(key -> cache.put(key, new byte[250_000]));
              }
            });
        await("all is heard", () -> count.get() == 2000);
      }
      System.out.println("heard " + count + " of 2000");
    }
  }

  /** No load ends before every thread has started, so each must give up its carrier. */
  static final class VirtualThreads {
    private static final int THREADS = 10_000;

    public static void main(String[] arguments) throws Exception {
      ExecutorService virtual =
          (ExecutorService)
              Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
      try (CacheManager manager = Managers.open()) {
        for (int keys : List.of(THREADS, 100)) {
          Gate gate = new Gate();
          Database<Integer, Integer> rows = new Database<>();
          IntStream.range(0, keys).forEach(key -> rows.rows.put(key, -key));
          rows.afterRead(key -> gate.pass());
          Cache<Integer, Integer> cache = manager.createCache("c" + keys, rows.configuration());
          AtomicInteger started = new AtomicInteger();
          List<Future<Boolean>> readers = new ArrayList<>();
          for (int thread = 0; thread < THREADS; thread++) {
            int key = thread % keys;
            readers.add(
                virtual.submit(() -> started.incrementAndGet() > 0 && cache.get(key) == -key));
          }
          gate.awaitArrivals(keys);
          await("all threads have started", () -> started.get() == THREADS);
          gate.open();
          long right = readers.stream().filter(Threads::result).count();
          System.out.print(
              keys + " keys: " + rows.calls().size() + " loads, " + right + " right; ");
        }
      }
    }
  }

  /** The first time, unlocking a key has classes to link, which takes the most stack. */
  static final class RunawayRecursion {
    public static void main(String[] arguments) {
      int overflows = 0;
      try (CacheManager manager = Managers.open()) {
        for (int round = 0; round < 40; round++) {
          Database<Integer, Integer> rows = new Database<>();
          Cache<Integer, Integer> cache =
              manager.createCache("c" + round, rows.configuration().setMaxEntries(50));
          try {
            switch (round % 4) {
              case 0 -> {
                rows.afterRead(key -> cache.get(key + 1));
                cache.get(0);
              }
              case 1 -> {
                rows.beforeWrite(key -> cache.put(key + 1, 1));
                cache.put(0, 1);
              }
              case 2 -> {
                new Heard<Integer, Integer>()
                    .on(cache)
                    .reacting(change -> cache.put(change.key(), 1));
                cache.put(0, 1);
              }
              default -> holdFrom(cache, 0);
            }
          } catch (StackOverflowError expected) {
            overflows++;
          }
          CacheFixture.assertFree(cache, IntStream.range(0, 3000).boxed().toList());
        }
      }
      System.out.println(overflows + " overflows, all keys free");
    }

    private static void holdFrom(Cache<Integer, Integer> cache, int key) {
      CacheFixture.holding(cache, key, () -> holdFrom(cache, key + 1));
    }
  }

  static final class ManyCaches {
    private static final int BUDGET = 8_000_000;

    public static void main(String[] arguments) {
      CacheManager manager = Managers.open("larder.budget=" + BUDGET);
      List<LarderCache<Integer, byte[]>> caches = new ArrayList<>();
      for (int number = 0; number < 10_000; number++) {
        var configuration =
            new LarderConfiguration<Integer, byte[]>().setExpireAfterWrite(Duration.ofHours(1));
        Cache<Integer, byte[]> cache = manager.createCache("cache" + number, configuration);
        IntStream.range(0, 20).forEach(key -> cache.put(key, new byte[1000]));
        caches.add((LarderCache<Integer, byte[]>) cache);
      }
      long bytes = caches.stream().mapToLong(LarderCache::bytes).sum();
      boolean kept = caches.subList(9900, 10_000).stream().allMatch(cache -> cache.size() == 20);
      int threads = CacheFixture.larderThreads().size();
      manager.close();
      System.out.printf(
          "within budget: %b, newest kept: %b, threads: %d, then %d%n",
          bytes <= BUDGET, kept, threads, CacheFixture.larderThreads().size());
    }
  }
}
