package dev.larder.core.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.core.EvictionPolicy;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Managers;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The budget, a cache's own bounds and weighers, as a user of the provider sees them. */
class ByteBoundsTest {
  private static final String TEN = "x".repeat(10);

  private final CacheManager manager = Managers.open("larder.budget=10000");
  private final AtomicInteger weighings = new AtomicInteger();

  @AfterEach
  void close() {
    manager.close();
  }

  @ParameterizedTest
  @EnumSource
  void anIdleCacheGivesWayToABusyOne(EvictionPolicy policy) {
    var idle = fill(create("idle", byLength().setPolicy(policy)), 0, 1000);
    var busy = fill(create("busy", byLength().setPolicy(policy)), 0, 600);
    assertThat(busy.size()).isEqualTo(600);
    assertThat(idle.size()).isEqualTo(400);
    fill(busy, 600, 2000);
    assertThat(idle.size()).isZero();
    assertThat(busy.bytes()).isEqualTo(10_000);
  }

  @Test
  void entriesThatAreReadSurviveAnotherCachesFlood() {
    var read = fill(create("read", byLength()), 0, 500);
    var flooded = create("flooded", byLength());
    for (int key = 0; key < 10_000; key++) {
      flooded.put(key, TEN);
      assertThat(read.get(key % 100)).isEqualTo(TEN);
    }
    assertThat(read.size()).isBetween(100L, 120L);
    assertThat(flooded.size()).isEqualTo(1000 - read.size());
  }

  @Test
  void aCacheWithItsOwnBoundNeitherTakesFromTheBudgetNorGivesToIt() {
    var shared = fill(create("shared", byLength()), 0, 1000);
    var own = fill(create("own", byLength().setMaxBytes(20_000)), 0, 3000);
    assertThat(shared.size()).isEqualTo(1000);
    fill(shared, 1000, 3000);
    assertThat(own.size()).isEqualTo(2000);
  }

  @Test
  void aClosedCacheReturnsItsShare() {
    var staying = fill(create("staying", byLength()), 0, 500);
    fill(create("leaving", byLength()), 0, 500);
    manager.destroyCache("leaving");
    assertThat(fill(staying, 500, 1000).size()).isEqualTo(1000);
  }

  @Test
  void concurrentWritersEndWithinTheBudget() {
    var caches = IntStream.range(0, 8).mapToObj(i -> create("cache" + i, byLength())).toList();
    caches.parallelStream().forEach(cache -> fill(cache, 0, 20_000));
    assertThat(caches.stream().mapToLong(LarderCache::bytes).sum()).isBetween(9_900L, 10_000L);
  }

  @Test
  void hibernatesTimestampsAreNeverEvicted() {
    var timestamps = fill(create("default-update-timestamps-region", byLength()), 0, 2000);
    fill(create("entities", byLength()), 0, 5000);
    assertThat(timestamps.size()).isEqualTo(2000);
  }

  @Test
  void entriesAreWeighedOnlyOnceABoundNeedsBytes() {
    var cache = fill(create("counted", byLength().setMaxEntries(100)), 0, 200);
    assertThat(weighings).hasValue(0);
    assertThat(cache.bytes()).isEqualTo(-1);
    cache.setMaxBytes(500);
    assertThat(weighings).hasValue(100);
    assertThat(cache.size()).isEqualTo(50);
    assertThat(cache.containsKey(150)).isTrue();
    cache.setMaxEntries(20);
    assertThat(cache.bytes()).isEqualTo(200);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> cache.setMaxEntries(0))
        .withMessageContainingAll("max-entries", "counted");
  }

  @Test
  void anEntryOverTheBudgetDisplacesOnlyItsOwnKey() {
    var cache = fill(create("a", byLength()), 0, 10);
    cache.put(3, "x".repeat(10_001));
    assertThat(cache.containsKey(3)).isFalse();
    assertThat(cache.bytes()).isEqualTo(90);
  }

  @Test
  void aBadWeightFailsThePutAndKeepsTheOldValue() {
    var cache = create("a", byLength().setWeigherFactory(() -> (key, value) -> value.length() - 1));
    cache.put(1, TEN);
    assertThatThrownBy(() -> cache.put(1, ""))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("weigher", "'a'", "-1");
    assertThat(cache.get(1)).isEqualTo(TEN);
    assertThat(cache.bytes()).isEqualTo(9);
  }

  private LarderConfiguration<Integer, String> byLength() {
    return new LarderConfiguration<Integer, String>()
        .setWeigherFactory(
            () ->
                (key, value) -> {
                  weighings.incrementAndGet();
                  return value.length();
                });
  }

  @SuppressWarnings("unchecked")
  private LarderCache<Integer, String> create(String name, Configuration<Integer, String> given) {
    return manager.createCache(name, given).unwrap(LarderCache.class);
  }

  private static LarderCache<Integer, String> fill(
      LarderCache<Integer, String> cache, int from, int to) {
    IntStream.range(from, to).forEach(key -> cache.put(key, TEN));
    return cache;
  }
}
