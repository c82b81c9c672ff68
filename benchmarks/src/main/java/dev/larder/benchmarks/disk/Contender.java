package dev.larder.benchmarks.disk;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.net.URI;
import java.nio.file.Path;
import javax.cache.Cache;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.config.units.MemoryUnit;
import org.ehcache.core.config.DefaultConfiguration;
import org.ehcache.impl.config.persistence.DefaultPersistenceConfiguration;
import org.ehcache.jsr107.Eh107Configuration;
import org.ehcache.jsr107.EhcacheCachingProvider;

/** A provider with a tiny heap level, by reference, before a persistent level on disk. */
public enum Contender {
  LARDER {
    @Override
    Cache<Long, byte[]> open(Path directory, long diskBytes) {
      return new LarderCachingProvider()
          .getCacheManager()
          .createCache(
              NAME,
              new LarderConfiguration<Long, byte[]>()
                  .setTypes(Long.class, byte[].class)
                  .setStoreByValue(false)
                  .setMaxEntries(HEAP_ENTRIES)
                  .setDiskPath(directory)
                  .setDiskMaxBytes(diskBytes));
    }
  },
  EHCACHE {
    @Override
    Cache<Long, byte[]> open(Path directory, long diskBytes) {
      ResourcePoolsBuilder pools =
          ResourcePoolsBuilder.heap(HEAP_ENTRIES).disk(diskBytes, MemoryUnit.B, true);
      return new EhcacheCachingProvider()
          .getCacheManager(
              URI.create("urn:disk"),
              new DefaultConfiguration(
                  Contender.class.getClassLoader(),
                  new DefaultPersistenceConfiguration(directory.toFile())))
          .createCache(
              NAME,
              Eh107Configuration.fromEhcacheCacheConfiguration(
                  CacheConfigurationBuilder.newCacheConfigurationBuilder(
                      Long.class, byte[].class, pools)));
    }
  };

  private static final String NAME = "disk";
  private static final int HEAP_ENTRIES = 100;

  abstract Cache<Long, byte[]> open(Path directory, long diskBytes);
}
