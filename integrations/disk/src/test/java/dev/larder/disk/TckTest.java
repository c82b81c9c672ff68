package dev.larder.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import javax.cache.Caching;
import javax.management.MBeanServerBuilder;
import javax.management.MBeanServerDelegate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.Result;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.notification.RunListener;

/** Runs the JSR-107 TCK, in a JVM of its own, with a disk level behind every cache. */
public class TckTest {
  private static final int PROVIDER_TESTS = 478;
  private static final String AGENT = "TCKMbeanServer";
  private static final String DISK_PATH = "larder.defaults.disk.path";

  /** This test of the optional store-by-reference wants the same object back from disk. */
  private static final List<String> BY_REFERENCE =
      List.of("putAll(org.jsr107.tck.StoreByReferenceTest)");

  /** Gives the platform's MBean server the id by which the TCK looks it up. */
  public static final class BeanServerBuilder extends MBeanServerBuilder {
    @Override
    public MBeanServerDelegate newMBeanServerDelegate() {
      return new MBeanServerDelegate() {
        @Override
        public synchronized String getMBeanServerId() {
          return AGENT;
        }
      };
    }
  }

  /** Managers that are open together need a path each, if their caches have the same names. */
  private static final class PathForEachManager extends RunListener {
    private final Path levels;
    private int tests;

    PathForEachManager(Path levels) {
      this.levels = levels;
    }

    @Override
    public void testStarted(Description test) {
      // The default manager keeps the path that it was created with.
      Caching.getCachingProvider().getCacheManager();
      System.setProperty(DISK_PATH, levels.resolve("test" + tests++).toString());
    }
  }

  private static final class AllBut extends Filter {
    private final List<String> names;

    AllBut(List<String> names) {
      this.names = names;
    }

    @Override
    public boolean shouldRun(Description test) {
      return !names.contains(test.getDisplayName());
    }

    @Override
    public String describe() {
      return "all but " + names;
    }
  }

  public static void main(String[] arguments) throws Exception {
    System.setProperty(DISK_PATH, Path.of(arguments[0], "first").toString());
    // So few that the tests' reads come from disk.
    System.setProperty("larder.defaults.max-entries", "1");
    System.setProperty("java.net.preferIPv4Stack", "true");
    System.setProperty("org.jsr107.tck.support.server.address", "127.0.0.1");
    System.setProperty("org.jsr107.tck.management.agentId", AGENT);
    System.setProperty("javax.management.builder.initial", BeanServerBuilder.class.getName());
    System.setProperty("javax.cache.Cache", "dev.larder.jcache.LarderCache");
    System.setProperty("javax.cache.Cache.Entry", "dev.larder.jcache.cache.CacheEntry");
    System.setProperty("javax.cache.CacheManager", "dev.larder.jcache.manager.LarderCacheManager");

    JUnitCore junit = new JUnitCore();
    junit.addListener(new PathForEachManager(Path.of(arguments[0])));
    Result result =
        junit.run(Request.classes(providerTests()).filterWith(new AllBut(BY_REFERENCE)));
    List<String> report = new ArrayList<>();
    report.add(Integer.toString(result.getRunCount() - result.getAssumptionFailureCount()));
    result.getFailures().forEach(failure -> report.add(failure.toString()));
    Files.write(Path.of(arguments[1]), report);
    System.exit(0);
  }

  @Test
  @Timeout(600)
  void everyProviderTestPasses(@TempDir Path root) throws Exception {
    Path levels = root.resolve("levels");
    Path report = root.resolve("report");
    Process child =
        new ProcessBuilder(
                Fork.command(System.getProperty("java.home"), TckTest.class, levels, report))
            .redirectErrorStream(true)
            .redirectOutput(Path.of("target", "tck.log").toFile())
            .start();
    try {
      assertThat(child.waitFor()).as("see target/tck.log").isZero();
    } finally {
      child.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(report);
    assertThat(lines.subList(1, lines.size())).isEmpty();
    // One more is dummyTest, which is on the exclude list.
    assertThat(Integer.parseInt(lines.get(0))).isEqualTo(PROVIDER_TESTS - BY_REFERENCE.size() + 1);
    assertThat(levels).isNotEmptyDirectory();
  }

  /** Leaves out the annotation tests, which test a container's interceptors. */
  private static Class<?>[] providerTests() throws Exception {
    Path jar =
        Path.of(
            org.jsr107.tck.CacheTest.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
    List<Class<?>> tests = new ArrayList<>();
    try (JarFile file = new JarFile(jar.toFile())) {
      for (String name : file.stream().map(JarEntry::getName).sorted().toList()) {
        if (name.matches("(org/jsr107/tck|javax/cache)/.*Test\\.class")
            && !name.contains("/annotation/")) {
          tests.add(Class.forName(name.replace(".class", "").replace('/', '.')));
        }
      }
    }
    tests.removeIf(test -> Modifier.isAbstract(test.getModifiers()));
    return tests.toArray(Class<?>[]::new);
  }
}
