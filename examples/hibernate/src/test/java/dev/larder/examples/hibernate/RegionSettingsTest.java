package dev.larder.examples.hibernate;

import static dev.larder.examples.hibernate.Libraries.assertCall;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import java.time.Duration;
import java.util.Map;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegionSettingsTest {
  @Test
  void eachRegionTakesItsOwnSettingsFromLarderConf() {
    CacheManager manager = Libraries.manager();
    try (Library library = Libraries.open(manager)) {
      library.book(1);
      library.book(2);
      library.book(3);

      assertCall(library, () -> library.book(2).title(), "The Last Man", 0);
      assertCall(library, () -> library.book(1).title(), "Frankenstein", 1);
      assertThat(settings(manager, "books").getExpireAfterWrite()).contains(Duration.ofHours(1));
      assertThat(settings(manager, "genres").getExpireAfterWrite()).isEmpty();
      assertThat(settings(manager, "default-query-results-region").getMaxBytes())
          .contains(4L << 20);
    }
  }

  @Test
  void fileThatHibernateNamesDescribesRegionsWithTheirPrefix() {
    try (Library library =
        Libraries.open(
            Map.of(
                "hibernate.javax.cache.uri", "one-genre.conf",
                "hibernate.cache.region_prefix", "shop"))) {
      library.genre("SF");
      library.genre("ROM");

      assertCall(library, () -> library.genre("ROM"), "Romance", 0);
      assertCall(library, () -> library.genre("SF"), "Science fiction", 1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "default-update-timestamps-region",
        "org.hibernate.cache.spi.TimestampsRegion",
        "org.hibernate.cache.spi.UpdateTimestampsCache"
      })
  void timestampsTakeNoDefaultBoundOrLifetime(String region) {
    CacheManager manager = Libraries.manager("budget=1", "defaults.max-entries=1");
    manager.createCache(region, new MutableConfiguration<>());
    try (Library library = Libraries.open(manager)) {
      library.copiesInStock();
      library.addCopy(1);
      library.sessions().inTransaction(s -> s.find(Branch.class, 1L).setHours("10 to 6"));

      assertThat(manager.getCache(region).unwrap(LarderCache.class).size()).isEqualTo(2);
      assertThat(settings(manager, region).getExpireAfterWrite()).isEmpty();
      assertCall(library, library::copiesInStock, 7L, 1);
    }
  }

  @SuppressWarnings("unchecked")
  private static LarderConfiguration<Object, Object> settings(CacheManager manager, String region) {
    return manager.getCache(region).getConfiguration(LarderConfiguration.class);
  }
}
