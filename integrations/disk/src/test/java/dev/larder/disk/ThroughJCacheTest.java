package dev.larder.disk;

import static dev.larder.disk.Disk.MIB;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderCachingProvider;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.management.ObjectName;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an application sees that knows only {@code javax.cache} and the settings. */
class ThroughJCacheTest {
  @TempDir Path root;

  record Query(DayOfWeek day, List<String> tags) implements Serializable {}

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
      assertThatThrownBy(() -> cache.put(new byte[1], "v")).hasMessageContaining("identity");
      assertThat(cache.get("a")).isEqualTo("old");
    }
  }

  private CacheManager manager(String setting, String value) {
    Properties settings = new Properties();
    settings.setProperty("larder.defaults." + setting, value);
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
