package dev.larder.tier;

import static dev.larder.testing.Threads.await;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.core.engine.Entries;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.manager.LarderCacheManager;
import dev.larder.spi.Backend;
import dev.larder.spi.Change;
import dev.larder.testing.Heard;
import dev.larder.testing.Logs;
import dev.larder.tier.codec.UnsupportedKeyException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A second level that is away, is full, was filled under other settings, or cannot hold a key. */
@Timeout(120)
class FailingLevelTest {
  private final MemoryBackend backend = new MemoryBackend();
  private final Logs logs = new Logs();
  private final ClassLoader application =
      new URLClassLoader(
          new URL[] {getClass().getResource("/memory-backend/")}, getClass().getClassLoader());
  private CacheManager manager;

  @AfterEach
  void close() {
    manager.close();
    logs.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLoadedValueIsReturnedThoughItCannotBeStored(boolean shared) {
    backend.shared = shared;
    LarderCache<Object, Object> cache = open();
    backend.full = true;

    assertThat(cache.get("k", key -> "v")).isEqualTo("v");
    assertThat(cache.getAsync("k", key -> CompletableFuture.completedFuture("w")).join())
        .isEqualTo("w");
    assertThatThrownBy(() -> cache.put("k", "v")).hasMessage("full");
    backend.full = false;
    Object unserializable = new Object();
    assertThat(cache.get("k", key -> unserializable)).isSameAs(unserializable);
    assertThat(logs.warnings()).singleElement().asString().contains("'c'", "without keeping");
  }

  @Test
  void byDefaultALevelThatIsAwayFailsTheCall() {
    LarderCache<Object, Object> cache = open();
    backend.away = true;

    assertThatThrownBy(() -> cache.get("k")).hasMessage("away");
    assertThatThrownBy(() -> cache.put("k", "v")).hasMessage("away");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBypassedLevelLosesTheOldValuesOfWhatWasWrittenMeanwhile(boolean shared) {
    backend.shared = shared;
    LarderCache<Object, Object> cache = open("second-level-failure=bypass", "max-entries=1");
    List.of("put", "removed", "untouched", "last").forEach(key -> cache.put(key, "old"));
    backend.away = true;

    assertThat(cache.get("untouched")).isNull();
    assertThat(cache.get("other", key -> "loaded")).isEqualTo("loaded");
    cache.put("put", "new");
    cache.remove("removed");
    assertThatThrownBy(() -> cache.putIfAbsent("put", "x")).hasMessageContaining("conditional");
    assertThatThrownBy(() -> cache.invoke("put", (entry, unused) -> entry.exists()))
        .isInstanceOf(CacheException.class);

    backend.away = false;
    await("the level is used again", () -> cache.containsKey("untouched"));
    assertThat(cache.keys()).containsExactlyInAnyOrder("untouched", "last");
    assertThat(logs.warnings()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"clear", "removeAll", "too many"})
  void whatCannotBeReplayedKeyByKeyClearsTheLevel(String change) {
    LarderCache<Object, Object> cache = open("second-level-failure=bypass");
    cache.put("k", "old");
    backend.away = true;
    switch (change) {
      case "clear" -> cache.clear();
      case "removeAll" -> cache.removeAll();
      default -> IntStream.rangeClosed(0, Outage.MOST_KEYS).forEach(cache::remove);
    }

    backend.away = false;
    await(
        "the level is used again",
        () -> {
          cache.put("probe", "v");
          return cache.containsKey("probe");
        });
    assertThat(cache.get("k")).isNull();
  }

  @Test
  void closingWithUndeliveredChangesSaysSo() {
    LarderCache<Object, Object> cache = open("second-level-failure=bypass");
    backend.away = true;
    cache.remove("k");
    cache.close();

    assertThat(logs.warnings()).last().asString().contains("'c'", "never got");
  }

  @ParameterizedTest
  @ValueSource(strings = {"off", "1h"})
  void aShorterLifetimeAppliesToWhatIsStoredEvenIfNobodyReadsIt(String before) {
    LarderCache<Object, Object> old = open("expire-after-write=" + before);
    old.put("read", "v");
    old.put("unread", "v");
    old.put("own", "v", ofHours(2));
    manager.close();
    LarderCache<Object, Object> cache = open("expire-after-write=1m");

    backend.time.advance(ofSeconds(59));
    assertThat(cache.get("read")).isEqualTo("v");
    await(
        "all are shortened",
        () ->
            backend.entries.values().stream().filter(entry -> entry.dueMillis() <= 60_001).count()
                == 2);
    backend.time.advance(ofSeconds(2));
    assertThat(cache.keys()).containsExactly("own");
  }

  @Test
  void anEntryFirstReadAfterTheNewLifetimeIsNotServed() {
    open().put("k", "v");
    manager.close();
    LarderCache<Object, Object> cache = open("expire-after-write=1m");
    backend.time.advance(ofSeconds(60));

    assertThat(cache.get("k")).isNull();
    assertThat(cache.get("k", key -> "new")).isEqualTo("new");
    assertThat(cache.get("k")).isEqualTo("new");
  }

  @Test
  void endingAnEntryPastTheNewLifetimeSparesOneWrittenMeanwhile() {
    open().put("k", "v");
    manager.close();
    LarderCache<Object, Object> cache = open("expire-after-write=1m");
    backend.time.advance(ofSeconds(60));
    backend.afterNextRead.set(() -> cache.put("k", "new"));

    assertThat(cache.containsKey("k")).isFalse();
    assertThat(backend.entries).hasSize(1);
  }

  @Test
  void anUnsupportedKeyLivesOnTheHeapAloneBeforeADisk() {
    LarderCache<Object, Object> cache = open("expire-after-access=1m");
    Heard<Object, Object> heard = new Heard<>().on(cache);
    Object key = new Object();
    cache.put(key, "v");
    backend.time.advance(ofSeconds(40));

    assertThat(cache.getAll(Set.of(key, "other"))).containsOnlyKeys(key);
    backend.time.advance(ofSeconds(40));
    assertThat(cache.replace(key, "v", "w")).isTrue();
    assertThat(cache.keys()).containsExactly(key);
    assertThat(backend.entries).isEmpty();
    cache.removeAll();
    assertThat(cache.get(key, unused -> "loaded")).isEqualTo("loaded");
    backend.time.advance(ofSeconds(61));
    assertThat(heard.changes())
        .map(Heard.Change::type)
        .containsExactly("CREATED", "UPDATED", "REMOVED", "CREATED", "EXPIRED");
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("java.lang.Object", "heap alone");
  }

  @Test
  void anUnsupportedKeyIsNotCachedBeforeASharedLevel() {
    backend.shared = true;
    LarderCache<Object, Object> cache = open();
    Object key = new Object();

    assertThatCode(() -> cache.putAll(Map.of(key, "v", "other", "v"))).doesNotThrowAnyException();
    assertThat(cache.get(key, unused -> "loaded")).isEqualTo("loaded");
    assertThat(cache.getAndPut(key, "v")).isNull();
    assertThat(cache.remove(key)).isFalse();
    assertThat(cache.keys()).containsExactly("other");
    assertThatThrownBy(() -> cache.putIfAbsent(key, "v"))
        .isInstanceOf(UnsupportedKeyException.class);
    assertThat(cache.unwrap(Entries.class).unsupportedKeys()).isGreaterThanOrEqualTo(5);
    assertThat(logs.warnings()).singleElement().asString().contains("not cached");
  }

  @Test
  void removeAllTakesEntriesWhoseKeysCannotBeRead() {
    LarderCache<Object, Object> cache = open();
    backend.write(Change.put(new byte[] {9, 9}, new byte[] {9}, Backend.FOREVER));
    cache.removeAll();

    assertThat(backend.entries).isEmpty();
  }

  @Test
  void anExpiredCopyAnswersForAFailingSourceUntilItsKeyIsRemoved() {
    LarderCache<Object, Object> cache = open("expire-after-write=1m", "stale-if-error=1h");
    cache.put("k", "last");
    backend.time.advanceSilently(ofSeconds(61));

    assertThat(cache.get("k")).isNull();
    assertThat(cache.get("k", FailingLevelTest::failToLoad)).isEqualTo("last");
    cache.remove("k");
    assertThatThrownBy(() -> cache.get("k", FailingLevelTest::failToLoad)).hasMessage("down");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anExpiredCopyEndsWhenTheSourceAnswersEvenIfThatCannotBeStored(boolean shared) {
    backend.shared = shared;
    LarderCache<Object, Object> cache = open("expire-after-write=1m", "stale-if-error=1h");
    cache.put("k", "last");
    backend.time.advanceSilently(ofSeconds(61));
    backend.full = true;

    assertThat(cache.get("k", key -> "newer")).isEqualTo("newer");
    assertThatThrownBy(() -> cache.get("k", FailingLevelTest::failToLoad)).hasMessage("down");
  }

  @Test
  void aLevelThatCannotVouchForAnExpiredCopyFailsNoLoad() {
    backend.shared = true;
    LarderCache<Object, Object> cache = open("expire-after-write=1m", "stale-if-error=1h");
    cache.put("k", "last");
    backend.time.advanceSilently(ofSeconds(61));
    backend.afterNextRead.set(() -> backend.away = true);

    assertThat(cache.get("k", key -> "loaded")).isEqualTo("loaded");
  }

  private LarderCache<Object, Object> open(String... settings) {
    MemoryBackend.next = backend;
    Properties properties = new Properties();
    properties.setProperty("larder.defaults.disk.path", "unused");
    properties.setProperty("larder.defaults.store-by-value", "false");
    for (String setting : settings) {
      int equals = setting.indexOf('=');
      properties.setProperty(
          "larder.defaults." + setting.substring(0, equals), setting.substring(equals + 1));
    }
    manager =
        new LarderCacheManager(
            new LarderCachingProvider(),
            URI.create("larder:failing"),
            application,
            properties,
            backend.time,
            closed -> {});
    return (LarderCache<Object, Object>) manager.createCache("c", new MutableConfiguration<>());
  }

  private static Object failToLoad(Object key) {
    throw new IllegalStateException("down");
  }
}
