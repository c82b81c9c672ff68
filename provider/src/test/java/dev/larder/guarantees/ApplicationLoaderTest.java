package dev.larder.guarantees;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.Weigher;
import dev.larder.testing.Database;
import dev.larder.testing.Heard;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.spi.CachingProvider;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Larder in a container, where the application's classes are not on Larder's class path. */
class ApplicationLoaderTest extends CacheFixture {
  @TempDir static Path application;

  private final CachingProvider provider = new LarderCachingProvider();

  @BeforeAll
  static void compileApplication() throws IOException {
    Path source =
        Files.writeString(
            application.resolve("Shop.java"),
            """
            import java.io.*;
            import java.util.*;
            public class Shop {
              public static class Plain implements Serializable {
                List<Object> parts = new ArrayList<>(List.of(new Part(1)));
              }
              public static class Hooked implements Serializable {
                Object part = new Part(2);
                private void writeObject(ObjectOutputStream out) throws IOException {
                  out.defaultWriteObject();
                  out.writeObject(new Part[] {new Part(3)});
                }
                private void readObject(ObjectInputStream in) throws Exception {
                  in.defaultReadObject();
                  part = ((Part[]) in.readObject())[0];
                }
              }
              public record Part(int number) implements Serializable {
                public Part() {
                  this(0);
                }
              }
            }
            """);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, source.toString()))
        .isZero();
  }

  @AfterEach
  void closeProvider() {
    provider.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Plain", "Hooked", "Part"})
  void valueComesBackAsTheClassThatOnlyTheManagersLoaderKnows(String name) throws Exception {
    try (URLClassLoader loader = newLoader()) {
      Object value = instance(loader, name);
      Cache<String, Object> cache =
          create(provider.getCacheManager(null, loader), new MutableConfiguration<>());
      Heard<String, Object> listener = new Heard<String, Object>().on(cache, false);

      cache.put("a", value);

      assertThat(cache.get("a")).isExactlyInstanceOf(value.getClass());
      assertThat(cache.iterator().next().getValue()).isExactlyInstanceOf(value.getClass());
      listener.awaitEvents(1);
      assertThat(listener.changes().get(0).value()).isExactlyInstanceOf(value.getClass());
    }
  }

  @Test
  void defaultManagerUsesTheThreadsContextLoader() throws Exception {
    try (URLClassLoader loader = newLoader()) {
      Callable<CacheManager> inApplication =
          () -> {
            Thread.currentThread().setContextClassLoader(loader);
            return provider.getCacheManager();
          };
      CacheManager own = result(start(inApplication));

      assertThat(own.getClassLoader()).isSameAs(loader);
      assertThat(own).isNotSameAs(provider.getCacheManager());
    }
  }

  @Test
  void factoriesAndBackgroundWorkRunWithTheManagersLoader() throws Exception {
    try (URLClassLoader loader = newLoader()) {
      ClassLoader callers = Thread.currentThread().getContextClassLoader();
      Map<String, ClassLoader> seen = new ConcurrentHashMap<>();
      Consumer<String> note =
          role -> seen.put(role, Thread.currentThread().getContextClassLoader());
      database.rows.put("a", 1);
      database.afterRead(key -> note.accept("loadAll"));
      heard.reacting(change -> note.accept("event"));
      Cache<String, Integer> cache =
          create(
              provider.getCacheManager(null, loader),
              database
                  .configuration()
                  .setCacheLoaderFactory(noting(note, "loader", database))
                  .setCacheWriterFactory(noting(note, "writer", database))
                  .setExpiryPolicyFactory(noting(note, "expiry", new EternalExpiryPolicy()))
                  .setWeigherFactory(
                      noting(note, "weigher", (Weigher<String, Integer>) (key, value) -> 1)));
      CacheEntryEventFilter<String, Integer> all = event -> true;
      cache.registerCacheEntryListener(
          new MutableCacheEntryListenerConfiguration<>(
              noting(note, "listener", heard), noting(note, "filter", all), false, false));

      result(loadAll(cache, Set.of("a")));
      await("the event is heard", () -> seen.containsKey("event"));

      assertThat(seen.keySet())
          .containsOnly(
              "loader", "writer", "expiry", "weigher", "listener", "filter", "loadAll", "event");
      assertThat(seen.values()).containsOnly(loader);
      assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(callers);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void closedManagerLetsTheApplicationsLoaderBeCollected(boolean byValue) throws Exception {
    WeakReference<ClassLoader> loader = runApplication(byValue);

    await(
        "the loader is collected",
        () -> {
          System.gc();
          return loader.get() == null;
        });
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void managersWithOneUriAndTwoLoadersKeepTheirOwnBeans() throws Exception {
    URI uri = URI.create("larder:two-applications");
    ObjectName users =
        new ObjectName("javax.cache:CacheManager=larder.two-applications,Cache=users,*");
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    var configuration = plain().setStatisticsEnabled(true).setManagementEnabled(true);
    try (URLClassLoader one = newLoader();
        URLClassLoader other = newLoader()) {
      provider.getCacheManager(uri, one).createCache("users", configuration);
      provider.getCacheManager(uri, other).createCache("users", configuration).put("a", 1);
      assertThat(server.queryNames(users, null)).hasSize(4);

      provider.close(uri, one);

      assertThat(server.queryNames(users, null)).hasSize(2);
      Set<ObjectName> statistics =
          server.queryNames(users, new ObjectName("*:type=CacheStatistics,*"));
      assertThat(server.getAttribute(statistics.iterator().next(), "CachePuts")).isEqualTo(1L);
      provider.close(uri, other);
      assertThat(server.queryNames(users, null)).isEmpty();
    }
  }

  /** Uses every kind of thread and bean, from a thread and a provider that both live on. */
  private WeakReference<ClassLoader> runApplication(boolean byValue) throws Exception {
    try (URLClassLoader loader = newLoader();
        CacheManager own = provider.getCacheManager(null, loader)) {
      Database<Object, Object> rows = new Database<>();
      Cache<Object, Object> cache =
          create(
              own,
              rows.configuration()
                  .setExpireAfterWrite(Duration.ofHours(1))
                  .setStoreByValue(byValue)
                  .setStatisticsEnabled(true)
                  .setManagementEnabled(true));
      Heard<Object, Object> listener = new Heard<>().on(cache, false);
      new Heard<>().on(cache);
      Object key = instance(loader, "Part");
      for (String name : List.of("Plain", "Hooked", "Part")) {
        cache.put(key, instance(loader, name));
        assertThat(cache.get(key).getClass().getClassLoader()).isSameAs(loader);
      }
      result(loadAll(cache, Set.of(key)));
      listener.awaitEvents(4);
      return new WeakReference<>(loader);
    }
  }

  private static <T> Factory<T> noting(Consumer<String> note, String role, T made) {
    return () -> {
      note.accept(role);
      return made;
    };
  }

  private static URLClassLoader newLoader() throws IOException {
    return new URLClassLoader(new URL[] {application.toUri().toURL()});
  }

  private static Object instance(ClassLoader loader, String name) throws Exception {
    return loader.loadClass("Shop$" + name).getConstructor().newInstance();
  }
}
