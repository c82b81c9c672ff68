package dev.larder.jcache.manager;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.Set;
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

  private static final class Application {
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

  private WeakReference<ClassLoader> deploy() {
    ClassLoader loader = newLoader();
    Application.fill(provider.getCacheManager(URI.create("larder:redeployed"), loader));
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
    for (int i = 0; i < 20 && reference.get() != null; i++) {
      System.gc();
    }
    assertThat(reference.get()).isNull();
  }
}
