package dev.larder.disk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The disk tier of an {@code ehcache.xml} becomes the disk level. */
class EhcacheDiskTierTest {
  private static final String XML =
      """
      <config>
        <persistence directory="%s"/>
        <cache alias="kept">
          <resources><heap>1</heap><disk unit="MB" persistent="true">9</disk></resources>
        </cache>
        <cache alias="swap">
          <resources><heap>1</heap><disk unit="MB">9</disk></resources>
        </cache>
      </config>""";

  private final Properties properties = new Properties();

  @TempDir Path directory;

  @Test
  void entriesOverflowAndOutliveARunOnlyIfPersistent() throws IOException {
    try (CacheManager first = start()) {
      for (String name : List.of("kept", "swap")) {
        first.getCache(name).put("a", 1);
        first.getCache(name).put("b", 2);
        assertThat(first.getCache(name).get("a")).isEqualTo(1);
      }
      // Closing the cache alone leaves its files behind, as a kill would.
      first.getCache("swap").close();
    }
    try (CacheManager second = start()) {
      assertThat(second.getCache("kept").get("a")).isEqualTo(1);
      assertThat(second.getCache("swap").get("a")).isNull();
    }
  }

  @Test
  void aDirectoryFromLardersOwnSettingsIsNeverEmptied() throws IOException {
    properties.put("larder.caches.swap.disk.path", directory.resolve("data"));
    try (CacheManager first = start()) {
      first.getCache("swap").put("a", 1);
    }
    try (CacheManager second = start()) {
      assertThat(second.getCache("swap").get("a")).isEqualTo(1);
    }
  }

  private CacheManager start() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("ehcache.xml"), XML.formatted(directory.resolve("data")));
    return new LarderCachingProvider().getCacheManager(file.toUri(), null, properties);
  }
}
