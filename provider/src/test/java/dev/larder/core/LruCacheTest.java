package dev.larder.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LruCacheTest {
  private final RecordingCache cache = new RecordingCache(10);

  @Test
  void aCreatedValueIsStoredAndCounted() {
    LruCache<String, String> creating =
        new LruCache<>(2) {
          @Override
          protected String create(String key) {
            return key.isEmpty() ? null : key + key;
          }
        };
    assertThat(creating.get("a")).isEqualTo("aa");
    assertThat(creating.get("a")).isEqualTo("aa");
    assertThat(creating.get("")).isNull();
    assertThat(creating.createCount()).isEqualTo(1);
    assertThat(creating.putCount()).isZero();
    assertThat(creating).hasToString("LruCache[size=1,maxSize=2,hits=1,misses=2,hitRate=33%]");
  }

  @Test
  void aValueThatArrivesDuringCreateWins() {
    RecordingCache racing =
        new RecordingCache(10) {
          @Override
          protected String create(String key) {
            CompletableFuture.runAsync(() -> put(key, "won")).join();
            return "lost";
          }
        };
    assertThat(racing.get("a")).isEqualTo("won");
    assertThat(racing.removals).containsExactly("removed a=lost for won");
    assertThat(racing.size()).isEqualTo(3);
  }

  @Test
  void entryRemovedRunsOutsideEveryLock() {
    RecordingCache reentered =
        new RecordingCache(10) {
          @Override
          protected void entryRemoved(boolean evicted, String key, String old, String next) {
            if (old.equals("first")) {
              CompletableFuture.runAsync(() -> put(key, "third")).join();
            }
          }
        };
    reentered.put("a", "first");
    reentered.put("a", "second");
    assertThat(reentered.snapshot()).isEqualTo(Map.of("a", "third"));
  }

  @Test
  void theMultiplierScalesTheConfiguredBound() {
    IntStream.range(0, 10).forEach(i -> cache.put("k" + i, "v"));
    cache.setSizeMultiplier(0.35f);
    assertThat(cache.snapshot()).containsOnlyKeys("k6", "k7", "k8", "k9");
    cache.resize(20);
    assertThat(cache.maxSize()).isEqualTo(7);
    cache.put("weightless", "");
    cache.setSizeMultiplier(0);
    assertThat(cache.snapshot()).isEmpty();
    cache.put("a", "v");
    assertThat(cache.snapshot()).isEmpty();
    cache.setSizeMultiplier(1);
    cache.put("a", "v");
    assertThat(cache.maxSize()).isEqualTo(20);
    assertThat(cache.get("a")).isEqualTo("v");
  }

  @Test
  void sizesAreLong() {
    LruCache<Integer, Integer> huge =
        new LruCache<>(Long.MAX_VALUE - 1) {
          @Override
          protected int sizeOf(Integer key, Integer value) {
            return Integer.MAX_VALUE;
          }
        };
    IntStream.range(0, 3).forEach(i -> huge.put(i, i));
    huge.setSizeMultiplier(1);
    assertThat(huge.size()).isEqualTo(3L * Integer.MAX_VALUE);
    assertThat(huge.maxSize()).isEqualTo(Long.MAX_VALUE - 1);
  }

  @Test
  void onlyANegativeTrimTakesEntriesOfSizeZero() {
    cache.put("a", "v");
    cache.put("b", "");
    cache.trimToSize(0);
    assertThat(cache.snapshot()).containsOnlyKeys("b");
    cache.evictAll();
    assertThat(cache.removals).containsExactly("evicted a=v for null", "evicted b= for null");
  }

  @Test
  void badArgumentsChangeNothing() {
    cache.put("a", "v");
    assertThatIllegalArgumentException().isThrownBy(() -> new LruCache<>(0));
    assertThatIllegalArgumentException().isThrownBy(() -> cache.resize(-1));
    assertThatIllegalArgumentException().isThrownBy(() -> cache.setSizeMultiplier(-0.1f));
    assertThatIllegalArgumentException().isThrownBy(() -> cache.setSizeMultiplier(Float.NaN));
    assertThatNullPointerException().isThrownBy(() -> cache.get(null));
    assertThatNullPointerException().isThrownBy(() -> cache.put(null, "v"));
    assertThatNullPointerException().isThrownBy(() -> cache.put("a", null));
    assertThatNullPointerException().isThrownBy(() -> cache.remove(null));
    assertThat(cache.snapshot()).isEqualTo(Map.of("a", "v"));
    assertThat(cache.maxSize()).isEqualTo(10);
    assertThat(cache.putCount()).isEqualTo(1);
  }

  @Test
  void aNegativeSizeKeepsTheOldValue() {
    LruCache<String, Integer> signed =
        new LruCache<>(10) {
          @Override
          protected int sizeOf(String key, Integer value) {
            return value;
          }
        };
    signed.put("a", 3);
    assertThatIllegalStateException().isThrownBy(() -> signed.put("a", -1));
    assertThat(signed.get("a")).isEqualTo(3);
    assertThat(signed.size()).isEqualTo(3);
  }

  @Test
  void aHookThatThrowsStillHearsOfEveryValue() {
    RecordingCache failing =
        new RecordingCache(200) {
          @Override
          protected void entryRemoved(boolean evicted, String key, String old, String next) {
            super.entryRemoved(evicted, key, old, next);
            throw new AssertionError(key);
          }
        };
    IntStream.range(0, 200).forEach(i -> failing.put("k" + i, "v"));
    assertThatThrownBy(() -> failing.put("big", "vvv")).hasMessage("k0");
    assertThat(failing.removals).hasSize(3);
    assertThatThrownBy(() -> failing.resize(3)).hasMessage("k3");
    assertThat(failing.removals).hasSize(200).doesNotHaveDuplicates();
    assertThat(failing.snapshot()).containsOnlyKeys("big");
  }

  @Test
  void countsAreExactUnderConcurrency() throws InterruptedException {
    LruCache<Integer, Integer> shared = new LruCache<>(100);
    shared.put(0, 0);
    // Several generations of threads, so that counting cells change hands.
    for (int generation = 0; generation < 20; generation++) {
      Thread[] threads = new Thread[8];
      for (int t = 0; t < threads.length; t++) {
        threads[t] =
            new Thread(
                () -> {
                  for (int i = 0; i < 5000; i++) {
                    shared.get(0);
                    shared.get(-1);
                    shared.put(i & 63, i);
                  }
                });
        threads[t].start();
      }
      for (Thread thread : threads) {
        thread.join();
      }
    }
    assertThat(shared.hitCount()).isEqualTo(800_000);
    assertThat(shared.missCount()).isEqualTo(800_000);
    assertThat(shared.putCount()).isEqualTo(800_001);
  }

  @Test
  void threadsThatTakeTurnsGetExactLru() throws InterruptedException {
    LruCache<Integer, Integer> shared = new LruCache<>(500);
    IntStream.range(0, 500).forEach(i -> shared.put(i, i));
    for (int i = 499; i >= 0; i--) {
      int key = i;
      Thread turn = new Thread(() -> shared.get(key));
      turn.start();
      turn.join();
    }
    assertThat(shared.snapshot().keySet())
        .containsExactlyElementsOf(IntStream.range(0, 500).mapToObj(i -> 499 - i).toList());
  }
}
