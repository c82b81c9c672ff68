package dev.larder.examples.shop;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Uses the shop, and prints for each call whether it reached the database. */
@Component
class Tour {
  private final Catalog catalog;
  private final Reports reports;
  private final Queries queries;
  private final MeterRegistry meters;
  private final boolean withReports;

  Tour(
      Catalog catalog,
      Reports reports,
      Queries queries,
      MeterRegistry meters,
      @Value("${shop.reports:true}") boolean withReports) {
    this.catalog = catalog;
    this.reports = reports;
    this.queries = queries;
    this.meters = meters;
    this.withReports = withReports;
  }

  void run() {
    System.out.println("The cache of products has room for two.");
    find(1);
    find(1);
    find(2);
    find(3);
    find(1);

    System.out.println("\n@CachePut gives product 1 a new price; @CacheEvict drops product 3.");
    catalog.reprice(1, 399);
    find(1);
    catalog.discontinue(3);
    find(3);

    if (withReports) {
      System.out.println("\nA CompletableFuture, in a cache that is created on demand.");
      show("priceBand(0, 500)", () -> reports.priceBand(0, 500).join());
      show("priceBand(0, 500)", () -> reports.priceBand(0, 500).join());
    }

    System.out.printf(
        "%nActuator's meters for products: hits %d, misses %d, evictions %d%n",
        count("cache.gets", "result", "hit"),
        count("cache.gets", "result", "miss"),
        count("cache.evictions"));
  }

  private void find(long id) {
    long evictionsBefore = count("cache.evictions");
    show("find(" + id + ")", () -> catalog.find(id));
    if (count("cache.evictions") > evictionsBefore) {
      System.out.println("  eviction of the product used longest ago");
    }
  }

  private void show(String call, Supplier<@Nullable Object> method) {
    long queriesBefore = queries.count();
    Object result = method.get();
    String outcome = queries.count() > queriesBefore ? "miss" : "hit";
    System.out.printf("  %-4s %s = %s%n", outcome, call, result);
  }

  private long count(String meter, String... tags) {
    // A cache that is created on demand has no meters before its first use.
    var counter = meters.find(meter).tag("cache", "products").tags(tags).functionCounter();
    return counter == null ? 0 : (long) counter.count();
  }
}
