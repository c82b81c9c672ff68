package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import javax.cache.Caching;
import javax.management.MBeanServerBuilder;
import javax.management.MBeanServerDelegate;
import org.jsr107.tck.CachingTest;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.Result;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** Runs the TCK with every cache in Redis. It needs a JVM of its own, which the POM gives it. */
@ExtendWith(NeedsRedis.class)
public class TckTest {
  /** The 478 provider tests, less 12 by reference, and the dummy that is reported as passed. */
  private static final int TESTS = 478 - 12 + 1;

  /**
   * Leaves out the optional store-by-reference. Its tests want the same object back, which only a
   * copy on the heap can give, or use keys that cannot leave the JVM.
   */
  private static final class ByValueOnly extends Filter {
    @Override
    public boolean shouldRun(Description test) {
      return !test.getClassName().equals("org.jsr107.tck.StoreByReferenceTest")
          && !"simpleAPINoGenericsAndNoTypeEnforcementStoreByReference"
              .equals(test.getMethodName());
    }

    @Override
    public String describe() {
      return "all but store-by-reference";
    }
  }

  /** Gives the platform's MBean server the id by which the TCK looks it up. */
  public static final class BeanServerBuilder extends MBeanServerBuilder {
    @Override
    public MBeanServerDelegate newMBeanServerDelegate() {
      return new MBeanServerDelegate() {
        @Override
        public synchronized String getMBeanServerId() {
          return System.getProperty("org.jsr107.tck.management.agentId");
        }
      };
    }
  }

  /** With room for one entry on the heap, nearly every read has to be answered by Redis. */
  @ParameterizedTest(name = "max-entries = {0}")
  @ValueSource(strings = {"off", "1"})
  void everyProviderTestPasses(String maxEntries) throws Exception {
    try (RedisServer server = new RedisServer()) {
      System.setProperty("larder.defaults.redis.uri", server.uri());
      System.setProperty("larder.defaults.redis.timeout", "20s");
      System.setProperty("larder.defaults.max-entries", maxEntries);
      JUnitCore junit = new JUnitCore();
      junit.addListener(
          new RunListener() {
            // The TCK expects a closed cache to have lost its entries.
            @Override
            public void testStarted(Description test) {
              server.commands().flushall();
            }
          });

      Result result = junit.run(Request.classes(providerTests()).filterWith(new ByValueOnly()));
      Caching.getCachingProvider().close();

      assertThat(result.getFailures()).map(TckTest::describe).isEmpty();
      assertThat(result.getRunCount() - result.getAssumptionFailureCount()).isEqualTo(TESTS);
      assertThat(server.info("cmdstat_set:calls")).as("writes to Redis").isGreaterThan(TESTS);
    }
  }

  private static String describe(Failure failure) {
    return failure.getTestHeader() + ": " + failure.getTrimmedTrace();
  }

  /** Leaves out the annotation tests, which are for a container's interceptors. */
  private static Class<?>[] providerTests() throws Exception {
    Path jar =
        Path.of(CachingTest.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<Class<?>> tests = new ArrayList<>();
    try (JarFile classes = new JarFile(jar.toFile())) {
      for (String name : classes.stream().map(JarEntry::getName).sorted().toList()) {
        if (name.endsWith("Test.class") && !name.contains("/annotation/")) {
          Class<?> test = Class.forName(name.replace(".class", "").replace('/', '.'));
          if (!Modifier.isAbstract(test.getModifiers())) {
            tests.add(test);
          }
        }
      }
    }
    return tests.toArray(Class<?>[]::new);
  }
}
