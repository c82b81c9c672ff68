package dev.larder.core;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LruCacheBuilderTest {
  /** Any origin will do, a negative one too. */
  private final AtomicLong nanos = new AtomicLong(-SECONDS.toNanos(30));

  private final LruCache.Builder builder = LruCache.builder().clock(nanos::get);

  @Test
  void aBoundOnEntriesIsTheSizeAndEvictsTheEldest() {
    LruCache<String, Integer> cache = builder.maxEntries(2).build();
    cache.put("a", 1);
    cache.put("b", 2);
    cache.get("a");
    cache.put("c", 3);

    assertThat(cache.snapshot().keySet()).containsExactly("a", "c");
    assertThat(List.of(cache.size(), cache.maxSize(), cache.evictionCount()))
        .containsExactly(2L, 2L, 1L);
    cache.resize(1);
    assertThat(cache.snapshot()).containsOnlyKeys("c");
  }

  @Test
  void aBoundOnBytesWeighsTheEntries() {
    LruCache<Integer, byte[]> cache = builder.maxBytes(100_000).build();
    IntStream.range(0, 100).forEach(key -> cache.put(key, new byte[10_000]));

    assertThat(cache.snapshot()).hasSize(9);
    assertThat(cache.size()).isBetween(90_000L, 100_000L);
  }

  @Test
  void withNoBoundItSharesAnEighthOfTheHeap() {
    LruCache<Integer, byte[]> cache = builder.build();
    cache.put(1, new byte[10_000]);

    assertThat(cache.maxSize()).isBetween(1L, Runtime.getRuntime().maxMemory() / 8);
    assertThat(cache.size()).isBetween(10_000L, 11_000L);
    cache.resize(5_000);
    assertThat(cache.snapshot()).isEmpty();
  }

  @Test
  void theAdaptivePolicyOutlastsAScan() {
    LruCache<Integer, Integer> cache =
        builder.maxEntries(100).policy(EvictionPolicy.ADAPTIVE).build();
    IntStream.range(0, 1000).forEach(i -> cache.get(i % 50, key -> key));
    IntStream.range(1000, 1300).forEach(i -> cache.get(i, key -> key));

    assertThat(cache.snapshot().keySet().stream().filter(key -> key < 50)).hasSizeGreaterThan(40);
  }

  @Test
  void readsExtendALifeUpToTheLimitAfterWriting() {
    LruCache<String, Integer> cache =
        builder
            .maxEntries(9)
            .expireAfterWrite(ofSeconds(25))
            .expireAfterAccess(ofSeconds(10))
            .build();
    cache.put("read", 1);
    cache.put("idle", 2);
    for (int i = 0; i < 3; i++) {
      pass(8);
      assertThat(cache.get("read")).isOne();
    }

    assertThat(cache.size()).isOne();
    pass(1);
    assertThat(cache.get("read")).isNull();
    assertThat(cache.put("idle", 3)).isNull();
  }

  @Test
  void jitterSpreadsDeadlinesOverItsShareAndNeverLengthensOne() {
    LruCache<Integer, Integer> cache =
        builder.maxEntries(1000).expireAfterWrite(ofSeconds(100)).expiryJitter(0.1).build();
    IntStream.range(0, 1000).forEach(key -> cache.put(key, key));

    pass(90);
    assertThat(cache.snapshot()).hasSize(1000);
    pass(5);
    assertThat(cache.snapshot()).hasSizeBetween(350, 650);
    pass(5);
    assertThat(cache.snapshot()).isEmpty();
  }

  @Test
  void staleValuesCountAgainstTheBound() {
    LruCache<String, Integer> cache =
        builder.maxEntries(2).expireAfterWrite(ofSeconds(1)).staleIfError(ofHours(1)).build();
    cache.put("a", 1);
    cache.put("b", 2);
    pass(2);
    assertThat(cache.size()).isEqualTo(2);
    cache.put("c", 3);

    assertThat(cache.size()).isEqualTo(2);
    assertThat(cache.get("b", LruCacheBuilderTest::fail)).isEqualTo(2);
    assertThatThrownBy(() -> cache.get("a", LruCacheBuilderTest::fail)).hasMessage("down");
  }

  @Test
  void aLoadedValueGoesThroughTheHooksOfASubclass() {
    List<String> evicted = new ArrayList<>();
    LruCache<String, Integer> cache =
        new LruCache<>(10) {
          @Override
          protected int sizeOf(String key, Integer value) {
            return value;
          }

          @Override
          protected void entryRemoved(boolean wasEvicted, String key, Integer old, Integer next) {
            evicted.add(key);
          }
        };
    cache.get("a", key -> 6);
    cache.get("b", key -> 7);

    assertThat(cache.size()).isEqualTo(7);
    assertThat(evicted).containsExactly("a");
  }

  @Test
  void argumentsOutOfRangeAreNamed() {
    assertThatThrownBy(() -> builder.maxEntries(0)).hasMessage("maxEntries must be positive");
    assertThatThrownBy(() -> builder.refreshAfter(Duration.ZERO))
        .hasMessageContaining("refreshAfter");
    assertThatThrownBy(() -> builder.expireAfterWrite(ofSeconds(-1)))
        .hasMessage("expireAfterWrite must not be negative");
    assertThatThrownBy(() -> builder.expiryJitter(10)).hasMessageContaining("from 0 to 1");
  }

  private static Integer fail(String key) {
    throw new IllegalStateException("down");
  }

  private void pass(long seconds) {
    nanos.addAndGet(SECONDS.toNanos(seconds));
  }
}
