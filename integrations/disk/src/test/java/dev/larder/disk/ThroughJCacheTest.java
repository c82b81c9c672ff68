package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.core.CacheCodec;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderCachingProvider;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryExpiredListener;
import javax.management.ObjectName;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What an application sees that knows only {@code javax.cache} and the settings. */
class ThroughJCacheTest {
  @TempDir Path root;

  record Query(DayOfWeek day, List<String> tags) implements Serializable {}

  record Note(String text) {}

  public static final class NoteCodec implements CacheCodec<Note> {
    @Override
    public byte[] encode(Note note) {
      return note.text().getBytes(UTF_8);
    }

    @Override
    public Note decode(byte[] bytes) {
      return new Note(new String(bytes, UTF_8));
    }
  }

  @Test
  void heapMissIsServedFromDiskAndPromoted() throws Exception {
    try (CacheManager manager = manager(getClass().getClassLoader())) {
      Cache<Object, Object> cache = cache(manager);
      for (int i = 0; i < 100; i++) {
        cache.put(i, "value " + i);
      }
      assertThat(cache.get(0)).isEqualTo("value 0");
      assertThat(cache.get(0)).isEqualTo("value 0");
      assertThat(cache.get(0)).isEqualTo("value 0");
      assertThat(attribute("SecondLevelHits")).isEqualTo(1L);
      assertThat(attribute("HeapHits")).isEqualTo(2L);
    }
  }

  @Test
  void entriesSurviveARestartAndAnEqualKeyFindsThem() {
    try (CacheManager manager = manager(getClass().getClassLoader())) {
      Cache<Object, Object> cache = cache(manager);
      cache.put(new Query(DayOfWeek.MONDAY, List.of("a")), "found");
      cache.put("removed", "gone");
      cache.remove("removed");
    }
    try (CacheManager manager = manager(getClass().getClassLoader())) {
      Cache<Object, Object> cache = cache(manager);
      assertThat(cache.get(new Query(DayOfWeek.MONDAY, new ArrayList<>(List.of("a")))))
          .isEqualTo("found");
      assertThat(cache).hasSize(1);
      manager.destroyCache("images");
      assertThat(cache(manager)).isEmpty();
    }
  }

  @Test
  void lifetimeIsStoredWithTheEntry() {
    long before = System.currentTimeMillis();
    try (CacheManager manager = manager("expire-after-write", "1h")) {
      cache(manager).put("key", "value");
    }
    long after = System.currentTimeMillis();
    try (Disk disk =
        new Disk(root.resolve("levels"), "images", MIB, before + MINUTES.toMillis(59))) {
      assertThat(disk.keys()).hasSize(1);
      disk.now.set(after + MINUTES.toMillis(60));
      assertThat(disk.keys()).isEmpty();
    }
  }

  @Test
  void storedClassThatIsNotAllowedIsAMissWithAWarning() {
    Query query = new Query(DayOfWeek.MONDAY, List.of("a"));
    try (CacheManager manager = manager("allowed-classes", "dev.larder.disk.*")) {
      cache(manager).put("key", query);
    }
    try (CacheManager manager = manager("allowed-classes", "com.shop.**");
        Warnings warnings = new Warnings()) {
      Cache<Object, Object> cache = cache(manager);
      assertThat(cache.get("key")).isNull();
      assertThat(warnings.messages.toString()).contains("allowed-classes", Query.class.getName());
      assertThatThrownBy(() -> cache.put("other", query)).hasMessageContaining("allowed-classes");
    }
    try (CacheManager manager = manager("allowed-classes", "dev.larder.disk.*")) {
      assertThat(cache(manager).get("key")).isEqualTo(query);
    }
  }

  @Test
  void keyInUseOnTheHeapIsNotEvictedFromDisk() {
    try (CacheManager manager = manager(getClass().getClassLoader())) {
      Cache<Object, Object> cache = cache(manager);
      cache.put("hot", "kept");
      for (int i = 0; i < 300; i++) {
        cache.put(i, new byte[10_000]);
        assertThat(cache.get("hot")).isEqualTo("kept");
      }
      assertThat(cache.containsKey(0)).isFalse();
    }
  }

  @Test
  void valueWhoseClassHasChangedIsAMissWithAWarning() throws Exception {
    try (URLClassLoader loader = compile("before", "int net");
        CacheManager manager = manager(loader)) {
      cache(manager)
          .put("price", loader.loadClass("Price").getConstructor(int.class).newInstance(5));
    }
    try (URLClassLoader loader = compile("after", "int gross");
        CacheManager manager = manager(loader);
        Warnings warnings = new Warnings()) {
      Cache<Object, Object> cache = cache(manager);
      assertThat(cache.get("price")).isNull();
      assertThat(warnings.messages.toString()).contains("'images'", "class Price has changed");
      assertThat(cache.putIfAbsent("price", "new")).isTrue();
    }
  }

  @Test
  void refusedValueLeavesTheOldOne() {
    try (CacheManager manager = manager(getClass().getClassLoader())) {
      Cache<Object, Object> cache = cache(manager);
      cache.put("a", "old");
      assertThatThrownBy(() -> cache.put("a", new Object())).isInstanceOf(CacheException.class);
      assertThat(cache.get("a")).isEqualTo("old");
    }
  }

  @Test
  void keyWithoutAStoredFormLivesOnTheHeapAlone() throws Exception {
    Object key = new Object();
    try (CacheManager manager = manager("store-by-value", "false");
        Warnings warnings = new Warnings()) {
      Cache<Object, Object> cache = cache(manager);
      assertThat(cache.get(key)).isNull();
      cache.put(key, "first");
      assertThat(cache.replace(key, "first", "second")).isTrue();
      assertThat(cache.get(key)).isEqualTo("second");
      assertThat(cache.remove(key)).isTrue();
      assertThat(cache.get(key)).isNull();
      cache.put(key, "last");
      assertThat(cache).hasSize(1);
      assertThat(warnings.messages)
          .singleElement()
          .asString()
          .contains("'images'", "java.lang.Object", "key-codec");
      assertThat((Long) attribute("UnsupportedKeys")).isPositive();
    }
    try (CacheManager manager = manager("store-by-value", "false")) {
      assertThat(cache(manager)).isEmpty();
    }
  }

  @Test
  void codecsStoreWhatIsNotSerializableAndNothingElseReadsIt() {
    String codec = NoteCodec.class.getName();
    String[] settings = {"store-by-value", "false", "key-codec", codec, "value-codec", codec};
    try (CacheManager manager = manager(settings)) {
      cache(manager).putAll(Map.of(new Note("a"), "by note", "b", new Note("value")));
    }
    try (CacheManager manager = manager(settings)) {
      Cache<Object, Object> cache = cache(manager);
      assertThat(cache.get(new Note("a"))).isEqualTo("by note");
      assertThat(cache.get("b")).isEqualTo(new Note("value"));
    }
    try (CacheManager manager = manager("store-by-value", "false");
        Warnings warnings = new Warnings()) {
      Cache<Object, Object> cache = cache(manager);
      assertThat(cache.get("b")).isNull();
      assertThat(cache).isEmpty();
      assertThat(warnings.messages.toString()).contains("'images'", "value-codec");
      cache.removeAll();
    }
    try (Disk disk = new Disk(root.resolve("levels"), MIB)) {
      assertThat(disk.keys()).isEmpty();
    }
  }

  @Test
  void lifetimeAddedLaterAppliesToWhatIsStored() {
    try (CacheManager manager = manager()) {
      cache(manager).put("key", "value");
    }
    try (CacheManager manager = manager("expire-after-write", "1h")) {
      assertThat(cache(manager).get("key")).isEqualTo("value");
    }
    long later = System.currentTimeMillis() + MINUTES.toMillis(61);
    try (Disk disk = new Disk(root.resolve("levels"), "images", MIB, later)) {
      assertThat(disk.keys()).isEmpty();
    }
  }

  @Test
  @Timeout(120)
  @SuppressWarnings("unchecked") // The cache is one of objects.
  void entryThatExpiredOnDiskAnswersForAFailingSourceUntilItIsRemoved() throws Exception {
    try (CacheManager manager = manager("stale-if-error", "1h", "expire-after-write", "1h")) {
      LarderCache<Object, Object> cache = cache(manager).unwrap(LarderCache.class);
      CountDownLatch swept = new CountDownLatch(1);
      CacheEntryExpiredListener<Object, Object> listener = events -> swept.countDown();
      cache.registerCacheEntryListener(
          new MutableCacheEntryListenerConfiguration<>(() -> listener, null, false, true));
      Function<Object, Object> down =
          key -> {
            throw new IllegalStateException("down");
          };
      cache.put("key", "last", Duration.ofSeconds(1));
      swept.await();
      assertThat(cache.get("key")).isNull();
      assertThat(cache.get("key", down)).isEqualTo("last");
      cache.remove("key");
      assertThatThrownBy(() -> cache.get("key", down)).hasMessage("down");
    }
  }

  @Test
  void interruptFlagLosesNoWriteOrRemoval() {
    Thread.currentThread().interrupt();
    try (CacheManager manager = manager()) {
      Cache<Object, Object> cache = cache(manager);
      for (int i = 0; i < 50; i++) {
        cache.put(i, new byte[10_000]);
      }
      assertThat(cache.remove(0)).isTrue();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    try (CacheManager manager = manager()) {
      assertThat(cache(manager)).hasSize(49).noneMatch(entry -> entry.getKey().equals(0));
    }
  }

  private CacheManager manager(String... namesAndValues) {
    Properties settings = new Properties();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      settings.setProperty("larder.defaults." + namesAndValues[i], namesAndValues[i + 1]);
    }
    return manager(getClass().getClassLoader(), settings);
  }

  private CacheManager manager(ClassLoader loader) {
    return manager(loader, new Properties());
  }

  private CacheManager manager(ClassLoader loader, Properties settings) {
    settings.setProperty("larder.defaults.disk.path", root.resolve("levels").toString());
    settings.setProperty("larder.defaults.disk.max-bytes", "1MB");
    settings.setProperty("larder.defaults.max-entries", "10");
    settings.setProperty("larder.defaults.statistics", "true");
    settings.setProperty("larder.defaults.management", "true");
    return new LarderCachingProvider().getCacheManager(URI.create("larder:disk"), loader, settings);
  }

  private static Cache<Object, Object> cache(CacheManager manager) {
    return manager.createCache("images", new MutableConfiguration<>());
  }

  private static Object attribute(String name) throws Exception {
    var server = ManagementFactory.getPlatformMBeanServer();
    ObjectName pattern = new ObjectName("dev.larder:type=Cache,Cache=images,*");
    return server.getAttribute(server.queryNames(pattern, null).iterator().next(), name);
  }

  private URLClassLoader compile(String version, String component) throws Exception {
    Path source = Files.createDirectory(root.resolve(version)).resolve("Price.java");
    Files.writeString(
        source, "public record Price(" + component + ") implements java.io.Serializable {}");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    return new URLClassLoader(
        new URL[] {source.getParent().toUri().toURL()}, getClass().getClassLoader());
  }
}
