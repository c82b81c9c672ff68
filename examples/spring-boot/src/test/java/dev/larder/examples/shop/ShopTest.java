package dev.larder.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderCachingProvider;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.cache.CacheManager;
import org.springframework.cache.jcache.JCacheCache;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.test.annotation.DirtiesContext;

/** Counts the SQL that reaches H2. */
@SpringBootTest
@DirtiesContext // Without the starter, all contexts in a JVM would share one JCache manager.
class ShopTest {
  @Autowired Catalog catalog;
  @Autowired Reports reports;
  @Autowired Queries queries;
  @Autowired CacheManager caches;
  @Autowired javax.cache.CacheManager jcache;
  @Autowired MeterRegistry meters;
  @Autowired JdbcClient database;

  private long queriesBefore;

  @BeforeEach
  void startCold() {
    database.sql("merge into product values (1, 'A', 100), (2, 'B', 200), (3, 'C', 300)").update();
    caches.getCache("products").clear();
    queriesBefore = queries.count();
  }

  @Test
  void runsOnLarderAndOnTheBootVersionOfThisModule() {
    assertThat(jcache.getCachingProvider()).isInstanceOf(LarderCachingProvider.class);
    assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot"));
  }

  @Test
  void aProductIsSelectedOnce() {
    assertThat(catalog.find(1)).isEqualTo(catalog.find(1)).isEqualTo(new Product(1, "A", 100));
    assertThat(newQueries()).isEqualTo(1);
  }

  @Test
  void soIsTheAbsenceOfOne() {
    assertThat(catalog.find(99)).isNull();
    assertThat(catalog.find(99)).isNull();
    assertThat(newQueries()).isEqualTo(1);
  }

  @Test
  void aNewPriceGoesStraightIntoTheCache() {
    catalog.find(1);
    catalog.reprice(1, 150);

    assertThat(catalog.find(1).cents()).isEqualTo(150);
    assertThat(newQueries()).isEqualTo(2);
  }

  @Test
  void aDiscontinuedProductLeavesTheCache() {
    catalog.find(1);
    catalog.discontinue(1);

    assertThat(catalog.find(1)).isNull();
  }

  @Test
  void theConfiguredBoundEvictsTheProductUsedLongestAgo() {
    for (long id : new long[] {1, 2, 1, 3, 1}) {
      catalog.find(id);
    }
    assertThat(newQueries()).isEqualTo(3);

    catalog.find(2);
    assertThat(newQueries()).isEqualTo(4);
  }

  @Test
  void actuatorCountsHitsAndMisses() {
    double hits = gets("hit");
    double misses = gets("miss");
    for (int call = 0; call < 3; call++) {
      catalog.find(1);
    }

    assertThat(gets("hit") - hits).isEqualTo(2);
    assertThat(gets("miss") - misses).isEqualTo(1);
  }

  @Test
  @Tag("starter")
  void aReportIsSelectedOnce() {
    var first = reports.priceBand(0, 250);
    var second = reports.priceBand(0, 250);

    assertThat(first.join()).isSameAs(second.join()).isEqualTo(new Reports.PriceBand(2, 300));
    assertThat(newQueries()).isEqualTo(1);
  }

  @Test
  @Tag("provider-only")
  void withoutTheStarterBootsAdapterServesOnlyDeclaredCaches() {
    assertThat(caches.getCache("products")).isInstanceOf(JCacheCache.class);
    assertThatThrownBy(() -> reports.priceBand(0, 250))
        .hasMessageContaining("Cannot find cache named 'priceBands'");
  }

  @Test
  @Tag("provider-only")
  void withoutTheStarterThereAreNoFuturesAndValuesMustBeSerializable() {
    var products = caches.getCache("products");

    assertThatThrownBy(() -> products.retrieve(1L).join())
        .isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> products.put(1L, new Reports.PriceBand(0, 0)))
        .hasMessageContainingAll("PriceBand", "store-by-value");
  }

  private long newQueries() {
    return queries.count() - queriesBefore;
  }

  private double gets(String result) {
    return meters
        .get("cache.gets")
        .tags("cache", "products", "result", result)
        .functionCounter()
        .count();
  }
}
