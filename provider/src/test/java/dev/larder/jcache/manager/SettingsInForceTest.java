package dev.larder.jcache.manager;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Managers;
import dev.larder.testing.ManualTime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Settings at work on caches that are created as frameworks create them. */
@SuppressWarnings("unchecked") // unwrap and getConfiguration take class literals.
class SettingsInForceTest {
  private final ManualTime time = new ManualTime();
  private final LarderCachingProvider provider = new LarderCachingProvider();
  private CacheManager manager;

  @TempDir Path directory;

  @AfterEach
  void close() {
    manager.close();
  }

  @Test
  void aFileBoundsCachesAndSwitchesThemToReferences() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("shop.conf"),
            """
            larder.defaults { max-entries = 10, statistics = true }
            larder.caches {
              com.shop.*     { store-by-value = false }
              com.shop.Order { max-entries = 3 }
            }""");
    manager = provider.getCacheManager(file.toUri(), null);
    assertThat(manager.getCacheNames()).isEmpty();

    var orders = plain("com.shop.Order");
    var other = plain("other");
    Object notSerializable = new Object();
    for (int key = 0; key < 20; key++) {
      orders.put(key, notSerializable);
      other.put(key, "value");
    }
    assertThat(orders.size()).isEqualTo(3);
    assertThat(orders.get(19)).isSameAs(notSerializable);
    assertThat(other.statistics().getCacheEvictions()).isEqualTo(10);
    assertThatThrownBy(() -> other.put(1, notSerializable)).hasMessageContaining("store-by-value");

    orders.setMaxEntries(2);
    LarderConfiguration<?, ?> inForce = orders.getConfiguration(LarderConfiguration.class);
    assertThat(inForce.getMaxEntries()).contains(2L);
    assertThat(inForce.isStoreByValue()).isFalse();
  }

  @Test
  void aMistakeFailsAtStartAndTheMendedFileThenWorks() throws IOException {
    Path file = Files.writeString(directory.resolve("a.conf"), "\nlarder.defaults.max-entrys = 1");
    assertThatThrownBy(() -> provider.getCacheManager(file.toUri(), null))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("a.conf:2", "max-entrys", "max-entries");
    Files.writeString(file, "larder.defaults.max-entries = 1");
    manager = provider.getCacheManager(file.toUri(), null);
    var cache = plain("a");
    cache.put(1, "one");
    cache.put(2, "two");
    assertThat(cache.size()).isEqualTo(1);
  }

  @Test
  void missingCachesAreCreatedOnceAndOnlyOnRequest() {
    try (CacheManager strict = Managers.open()) {
      assertThat(strict.<Object, Object>getCache("a")).isNull();
    }
    manager = Managers.open("larder.create-missing=true", "larder.caches.a.max-entries=5");
    var found = IntStream.range(0, 100).parallel().mapToObj(i -> manager.getCache("a")).toList();
    assertThat(found.stream().distinct()).hasSize(1);
    LarderConfiguration<?, ?> inForce = found.get(0).getConfiguration(LarderConfiguration.class);
    assertThat(inForce.getMaxEntries()).contains(5L);
    Cache<Long, String> typed = manager.getCache("b", Long.class, String.class);
    assertThat(typed.getConfiguration(LarderConfiguration.class).getKeyType())
        .isEqualTo(Long.class);
  }

  @Test
  void withBothLifetimesTheEarlierEndCounts() {
    manager =
        Managers.open(
            time,
            "larder.defaults.expire-after-write=2m",
            "larder.defaults.expire-after-access=1m");
    var cache = plain("a");
    cache.put("read", 1);
    cache.put("unread", 2);
    for (int i = 0; i < 2; i++) {
      time.advance(ofSeconds(50));
      assertThat(cache.get("read")).isEqualTo(1);
    }
    assertThat(cache.containsKey("unread")).isFalse();
    time.advance(ofSeconds(20));
    assertThat(cache.get("read")).isNull();
  }

  @Test
  void hibernatesTimestampsOutliveTheDefaultLifetime() {
    manager = Managers.open(time, "larder.defaults.expire-after-write=1m");
    var timestamps = plain("default-update-timestamps-region");
    var entities = plain("entities");
    timestamps.put("orders", 1);
    entities.put("orders", 1);
    time.advance(ofMinutes(2));
    assertThat(timestamps.size()).isEqualTo(1);
    assertThat(entities.size()).isZero();
  }

  @Test
  void anEntrysOwnLifetimeBeatsTheSettingUntilItsNextWrite() {
    manager = Managers.open(time, "larder.caches.a.expire-after-access=1m");
    var cache = plain("a");
    cache.put("short", 1, ofSeconds(10));
    cache.put("long", 2, ofMinutes(10));
    cache.put("rewritten", 3, ofMinutes(10));
    cache.put("rewritten", 4);
    time.advance(ofSeconds(9));
    assertThat(cache.get("short")).isEqualTo(1);
    time.advance(ofSeconds(1));
    assertThat(cache.get("short")).isNull();
    time.advance(ofMinutes(5));
    assertThat(cache).extracting(Cache.Entry::getKey).containsExactly("long");
    assertThatIllegalArgumentException().isThrownBy(() -> cache.put("a", 1, ofSeconds(-1)));
  }

  private LarderCache<Object, Object> plain(String name) {
    return manager.createCache(name, new MutableConfiguration<>()).unwrap(LarderCache.class);
  }
}
