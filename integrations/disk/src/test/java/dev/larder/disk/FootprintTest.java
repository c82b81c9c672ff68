package dev.larder.disk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the disk level costs an application. */
class FootprintTest {
  private static final int CACHES = 50;

  /** Prints the bytes of heap that each of many idle caches holds, with one value of 10KB. */
  public static void main(String[] arguments) {
    try (CacheManager manager = new LarderCachingProvider().getCacheManager()) {
      fill(manager, "first", Path.of(arguments[0]));
      long before = usedHeap();
      for (int i = 0; i < CACHES; i++) {
        fill(manager, "c" + i, Path.of(arguments[0]));
      }
      System.out.println((usedHeap() - before) / CACHES);
    }
  }

  @Test
  @Timeout(300)
  void idleCacheHoldsLittleHeap(@TempDir Path root) throws Exception {
    Process child = Fork.start(FootprintTest.class, root);
    assertThat(Long.parseLong(child.inputReader().readLine())).isBetween(1L, 128L << 10);
    assertThat(child.waitFor()).isZero();
  }

  @Test
  void needsNoLibraryThatCouldClashWithTheApplications() throws IOException, URISyntaxException {
    Path classes =
        Path.of(DiskBackend.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (InputStream in = Files.newInputStream(classes.resolve("module-info.class"))) {
      assertThat(ModuleDescriptor.read(in).requires())
          .extracting(ModuleDescriptor.Requires::name)
          .containsOnly("java.base", "jdk.unsupported", "dev.larder", "org.jspecify");
    }
  }

  private static void fill(CacheManager manager, String name, Path root) {
    Cache<Object, Object> cache =
        manager.createCache(name, new LarderConfiguration<>().setDiskPath(root).setMaxEntries(1));
    for (int i = 0; i < 40; i++) {
      cache.put(i, new byte[10_000]);
    }
    for (int i = 0; i < 40; i++) {
      cache.get(i);
    }
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
