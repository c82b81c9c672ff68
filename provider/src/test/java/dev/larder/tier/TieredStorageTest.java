package dev.larder.tier;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.EvictionListener;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.jcache.cache.JCache;
import dev.larder.jcache.manager.LarderCacheManager;
import dev.larder.spi.Backend;
import dev.larder.spi.Change;
import dev.larder.testing.Managers;
import dev.larder.tier.codec.Codec;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.integration.CacheWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TieredStorageTest {
  private final MemoryBackend backend = new MemoryBackend();
  private final Codec codec = new Codec("c", getClass().getClassLoader(), null);
  private final MutableConfiguration<String, String> configuration =
      new MutableConfiguration<String, String>().setTypes(String.class, String.class);
  private final List<String> heard = new ArrayList<>();
  private CacheManager manager;

  @AfterEach
  void close() {
    manager.close();
  }

  @ParameterizedTest
  @CsvSource({"disk.path=cache, larder-disk", "redis.uri=redis://127.0.0.1, larder-redis"})
  void aMissingJarIsNamed(String setting, String artifact) {
    manager = Managers.open();
    var inCode = new LarderConfiguration<String, String>();
    String location = setting.substring(setting.indexOf('=') + 1);
    var tiered =
        setting.startsWith("disk")
            ? inCode.setDiskPath(Path.of(location))
            : inCode.setRedisUri(location);

    assertThatThrownBy(() -> manager.createCache("c", tiered))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'c'", "dev.larder:" + artifact);
  }

  @Test
  void twoSecondLevelsAreRefused() {
    manager = Managers.open();
    var both =
        new LarderConfiguration<String, String>()
            .setDiskPath(Path.of("cache"))
            .setRedisUri("redis://127.0.0.1");

    assertThatThrownBy(() -> manager.createCache("c", both))
        .hasMessageContaining("both disk.path and redis.uri");
  }

  @Test
  void whatTheHeapEvictsIsPromotedAgainAndIsNoEviction() {
    JCache<String, String> cache = listenedTo(open("max-entries=1"));
    cache.put("a", "1");
    cache.put("b", "2");

    assertThat(List.of("a", "a", "a", "b").stream().map(cache::get))
        .containsExactly("1", "1", "1", "2");
    assertThat(cache.getAndRemove("a")).isEqualTo("1");

    assertThat(heard).containsExactly("CREATED a=1", "CREATED b=2", "REMOVED a=1");
    assertThat(cache.statistics().getCacheEvictions()).isZero();
    assertThat(cache.statistics().heapHits()).isEqualTo(2);
    assertThat(cache.statistics().secondLevelHits()).isEqualTo(3);
  }

  @Test
  void whatTheBackEndEvictsLeavesTheHeapAndIsReported() {
    JCache<String, String> cache = listenedTo(open());
    cache.put("a", "1");

    backend.entries.clear();
    backend.listener.evicted(codec.encodeKey("a"), codec.encodeValue("1"));

    assertThat(cache.size()).isZero();
    assertThat(heard).containsExactly("CREATED a=1", "EVICTED a=1");
    assertThat(cache.statistics().getCacheEvictions()).isEqualTo(1);
  }

  @Test
  void anEntryTooLargeForTheHeapIsStillServed() {
    JCache<String, String> cache = listenedTo(open("max-bytes=1KB"));
    String large = "x".repeat(5000);
    cache.put("a", large);

    assertThat(cache.get("a")).isEqualTo(large);
    assertThat(cache.size()).isZero();
    assertThat(cache.remove("a")).isTrue();
    assertThat(heard).containsExactly("CREATED a=" + large, "REMOVED a=" + large);
  }

  @Test
  void heapHitsReachTheBackEndOnlyAsItFills() {
    JCache<String, String> cache = open("disk.max-bytes=64KB");
    cache.put("hot", "1");
    cache.get("hot");
    assertThat(backend.uses).isZero();

    cache.put("other", "x".repeat(2000));
    cache.get("hot");
    cache.get("hot");

    assertThat(backend.uses).isEqualTo(1);
    assertThat(backend.reads).isZero();
  }

  @Test
  void expiryIsReportedOnceAndBeforeTheNextWrite() {
    JCache<String, String> cache = listenedTo(open("expire-after-write=10s"));
    cache.put("a", "1");

    backend.time.advance(ofSeconds(11));
    cache.put("a", "2");
    cache.put("a", "3", java.time.Duration.ZERO);
    backend.time.advance(ofSeconds(1));

    assertThat(heard)
        .containsExactly("CREATED a=1", "EXPIRED a=1", "CREATED a=2", "UPDATED a=3", "EXPIRED a=3");
    assertThat(backend.entries).isEmpty();
  }

  @Test
  void readsFromTheHeapKeepTheEntryAliveInTheBackEnd() {
    JCache<String, String> cache = open("expire-after-access=64s");
    cache.put("a", "1");

    for (int i = 0; i < 1000; i++) {
      backend.time.advance(java.time.Duration.ofMillis(100));
      assertThat(cache.get("a")).isEqualTo("1");
    }

    assertThat(backend.touches).isBetween(90, 100);
    assertThat(backend.reads).isZero();
    backend.time.advance(ofSeconds(64));
    assertThat(cache.get("a")).isNull();
  }

  @Test
  void anEntrysOwnLifetimeIsStillItsOwnAfterPromotion() {
    JCache<String, String> cache = open("expire-after-access=1h", "max-entries=1");
    cache.put("a", "1", ofSeconds(10));
    cache.put("b", "2");

    assertThat(cache.get("a")).isEqualTo("1");
    backend.time.advance(ofSeconds(10));
    assertThat(cache.get("a")).isNull();
  }

  @Test
  void aPromotedEntryKeepsBothExpiryLimits() {
    JCache<String, String> cache =
        open("expire-after-access=1m", "expire-after-write=10m", "max-entries=1");
    cache.put("a", "1");
    cache.put("b", "2");

    for (int i = 0; i < 15; i++) {
      assertThat(cache.get("a")).isEqualTo("1");
      backend.time.advance(ofSeconds(41));
    }

    assertThat(cache.get("a")).isNull();
  }

  @Test
  void aFailedWriteLeavesNoCopyOfEitherValue() {
    JCache<String, String> cache = open();
    cache.put("a", "1");
    backend.beforeNextWrite.set(
        () -> {
          store("a", "in doubt");
          throw new CacheException("full");
        });

    assertThatThrownBy(() -> cache.put("a", "2")).hasMessage("full");

    assertThat(cache.get("a")).isEqualTo("in doubt");
    assertThat(cache.statistics().getCachePuts()).isEqualTo(1);
  }

  @Test
  void aWriteThatAClearOvertakesIsTakenBack() {
    JCache<String, String> cache = open();
    backend.beforeNextWrite.set(() -> CompletableFuture.runAsync(cache::clear).join());

    cache.put("a", "1");

    assertThat(cache.get("a")).isNull();
  }

  @Test
  void anUnreadableOrMistypedValueIsAMissThatRemoveAllRemoves() {
    JCache<String, String> cache = open();
    store("mistyped", 7);
    backend.write(Change.put(codec.encodeKey("damaged"), new byte[] {9, 9}, Backend.FOREVER));

    assertThat(cache.getAll(Set.of("mistyped", "damaged"))).isEmpty();
    cache.removeAll();

    assertThat(backend.entries).isEmpty();
    assertThat(cache.statistics().getCacheRemovals()).isZero();
  }

  @Test
  void anInvalidationThatOvertakesAReplyWins() {
    backend.shared = true;
    JCache<String, String> cache = open();
    store("a", "old");
    backend.afterNextRead.set(
        () -> {
          store("a", "new");
          backend.listener.invalidated(codec.encodeKey("a"));
        });

    assertThat(cache.get("a")).isEqualTo("old");
    assertThat(cache.get("a")).isEqualTo("new");
  }

  @Test
  void noCopyIsServedWithoutTrustOrPastItsNearLifetime() {
    backend.shared = true;
    JCache<String, String> cache = open("redis.near-lifetime=10s");
    cache.put("a", "1");
    store("a", "2");
    assertThat(cache.get("a")).isEqualTo("1");

    backend.coherent = false;
    assertThat(cache.get("a")).isEqualTo("2");

    backend.coherent = true;
    store("a", "3");
    backend.time.advanceSilently(ofSeconds(10));
    assertThat(cache.get("a")).isEqualTo("3");

    store("a", "4");
    backend.listener.invalidatedAll();
    assertThat(cache.get("a")).isEqualTo("4");
  }

  @Test
  void aConditionIsNeverJudgedByAStaleCopy() {
    backend.shared = true;
    JCache<String, String> cache = open();
    cache.putAll(Map.of("a", "1", "b", "1"));
    store("a", "2");
    backend.entries.remove(ByteBuffer.wrap(codec.encodeKey("b")));

    assertThat(cache.replace("a", "2", "3")).isTrue();
    assertThat(cache.putIfAbsent("b", "3")).isTrue();
  }

  @Test
  void bulkWritesAreTriedAgainAfterAConflict() {
    backend.shared = true;
    JCache<String, String> cache = listenedTo(open());
    store("a", "theirs");

    cache.putAll(Map.of("a", "1", "b", "1"));
    backend.beforeNextWrite.set(() -> store("a", "2"));
    cache.removeAll(Set.of("a"));

    assertThat(heard).containsExactlyInAnyOrder("UPDATED a=1", "CREATED b=1", "REMOVED a=2");
    assertThat(backend.entries).hasSize(1);
  }

  @Test
  void theWriterHearsOfARetryOnlyIfItStoresAnotherValue() {
    backend.shared = true;
    configuration.setWriteThrough(true).setCacheWriterFactory(Writer::new);
    JCache<String, String> cache = open();

    backend.beforeNextWrite.set(() -> store("a", "theirs"));
    cache.getAndPut("a", "x");
    backend.beforeNextWrite.set(() -> store("a", "y"));
    cache.invoke(
        "a",
        (entry, arguments) -> {
          entry.setValue(entry.getValue() + "!");
          return null;
        });

    assertThat(heard).containsExactly("x", "x!", "y!");
  }

  private void store(String key, Object value) {
    backend.write(Change.put(codec.encodeKey(key), codec.encodeValue(value), Backend.FOREVER));
  }

  private JCache<String, String> open(String... settings) {
    Properties properties = new Properties();
    properties.put("larder.defaults.disk.path", "unused");
    properties.put("larder.defaults.statistics", "true");
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      properties.put("larder.defaults." + parts[0], parts[1]);
    }
    MemoryBackend.next = backend;
    URL[] withBackend = {getClass().getResource("/memory-backend/")};
    manager =
        new LarderCacheManager(
            new LarderCachingProvider(),
            URI.create("larder:tiered"),
            new URLClassLoader(withBackend, getClass().getClassLoader()),
            properties,
            backend.time,
            closed -> {});
    return (JCache<String, String>) manager.createCache("c", configuration);
  }

  private JCache<String, String> listenedTo(JCache<String, String> cache) {
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(Listener::new, null, true, true));
    return cache;
  }

  private final class Listener
      implements CacheEntryCreatedListener<String, String>,
          CacheEntryUpdatedListener<String, String>,
          CacheEntryRemovedListener<String, String>,
          CacheEntryExpiredListener<String, String>,
          EvictionListener<String, String> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
      events.forEach(e -> heard.add(e.getEventType() + " " + e.getKey() + "=" + e.getValue()));
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
      onCreated(events);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
      onCreated(events);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
      onCreated(events);
    }

    @Override
    public void onEvicted(String key, String value) {
      heard.add("EVICTED " + key + "=" + value);
    }
  }

  private final class Writer implements CacheWriter<String, String> {
    @Override
    public void write(Cache.Entry<? extends String, ? extends String> entry) {
      heard.add(entry.getValue());
    }

    @Override
    public void writeAll(Collection<Cache.Entry<? extends String, ? extends String>> entries) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void delete(Object key) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void deleteAll(Collection<?> keys) {
      throw new UnsupportedOperationException();
    }
  }
}
