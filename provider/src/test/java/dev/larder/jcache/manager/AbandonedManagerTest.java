package dev.larder.jcache.manager;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import dev.larder.jcache.LarderCachingProvider;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A manager that is never closed lives exactly as long as its class loader. */
public class AbandonedManagerTest {
  private final LarderCachingProvider provider = new LarderCachingProvider();

  @AfterEach
  void close() {
    provider.close();
  }

  /** Run by a class loader that has its own copy of Larder. */
  public static final class Application implements Runnable {
    @Override
    public void run() {
      fill(
          new LarderCachingProvider()
              .getCacheManager(URI.create("larder:bundled"), getClass().getClassLoader()));
    }

    static void fill(CacheManager manager) {
      Object ofTheApplication =
          Proxy.newProxyInstance(
              manager.getClassLoader(),
              new Class<?>[] {Runnable.class},
              (proxy, method, arguments) -> 0);
      var configuration =
          new MutableConfiguration<>()
              .setStoreByValue(false)
              .setStatisticsEnabled(true)
              .setManagementEnabled(true);
      manager.createCache("c", configuration).put("k", ofTheApplication);
    }
  }

  @Test
  void cachesAndBeansStayWhileTheLoaderDoes() throws JMException {
    URI uri = URI.create("larder:alive");
    ClassLoader loader = newLoader();
    Application.fill(provider.getCacheManager(uri, loader));
    assertCollected(new WeakReference<>(newLoader()));
    assertThat(
            ManagementFactory.getPlatformMBeanServer()
                .getAttribute(statistics("alive").iterator().next(), "CachePuts"))
        .isEqualTo(1L);
    assertThat(provider.getCacheManager(uri, loader).getCache("c").containsKey("k")).isTrue();
  }

  @Test
  void theLoaderIsCollectedAndItsBeansMakeWayForTheNextDeployment() throws JMException {
    assertCollected(deploy());
    CacheManager next = provider.getCacheManager(URI.create("larder:redeployed"), newLoader());
    Application.fill(next);
    assertThat(statistics("redeployed"))
        .singleElement()
        .matches(name -> name.getKeyProperty("Instance") == null);
    next.close();
    assertThat(statistics("redeployed")).isEmpty();
  }

  /** A call of a record's {@code equals} is enough to fail this: the JDK caches the class. */
  @Test
  void aLoaderThatHoldsLarderItselfIsCollected() throws Exception {
    assertCollected(deployWithLarder());
  }

  private WeakReference<ClassLoader> deploy() {
    ClassLoader loader = newLoader();
    Application.fill(provider.getCacheManager(URI.create("larder:redeployed"), loader));
    return new WeakReference<>(loader);
  }

  private static WeakReference<ClassLoader> deployWithLarder() throws Exception {
    URL[] classPath =
        Stream.of(Application.class, LarderCachingProvider.class, CacheManager.class, Config.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    var loader = new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader());
    var thread =
        new Thread(
            loader
                .loadClass(Application.class.getName())
                .asSubclass(Runnable.class)
                .getConstructor()
                .newInstance());
    thread.setContextClassLoader(loader);
    thread.start();
    thread.join();
    assertThat(statistics("bundled")).hasSize(1);
    return new WeakReference<>(loader);
  }

  private static ClassLoader newLoader() {
    return new ClassLoader(AbandonedManagerTest.class.getClassLoader()) {};
  }

  private static Set<ObjectName> statistics(String manager) throws JMException {
    return ManagementFactory.getPlatformMBeanServer()
        .queryNames(
            new ObjectName(
                "javax.cache:type=CacheStatistics,CacheManager=larder." + manager + ",*"),
            null);
  }

  private static void assertCollected(WeakReference<?> reference) {
    for (int i = 0; i < 50 && !reference.refersTo(null); i++) {
      // The heap guard runs after each collection, and is alive for any that follows at once.
      LockSupport.parkNanos(i * 10_000_000L);
      System.gc();
    }
    assertThat(reference.get()).isNull();
  }
}
