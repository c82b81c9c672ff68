package dev.larder.examples.shop;

import io.micrometer.core.instrument.MeterRegistry;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.function.BooleanSupplier;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.dao.DataAccessException;

/** Stops the shop's database, and shows that {@code stale-if-error} keeps the catalog answering. */
final class Outage {
  private final ApplicationContext shop;
  private final Catalog catalog;

  private Outage(ApplicationContext shop) {
    this.shop = shop;
    this.catalog = shop.getBean(Catalog.class);
  }

  static void run() throws SQLException, InterruptedException {
    try (var database = new LocalDatabase();
        var shop =
            new SpringApplicationBuilder(ShopApplication.class)
                .profiles("outage")
                .properties(new HashMap<String, Object>(database.properties()))
                .run()) {
      new Outage(shop).tour(database);
    }
  }

  private void tour(LocalDatabase database) throws SQLException, InterruptedException {
    System.out.println("The database is up.");
    show(1);

    System.out.println("\nThe database goes down, and product 1 expires.");
    database.stop();
    await(() -> !isCached(1));
    show(1);
    show(2);
    System.out.printf("  Actuator's count of stale answers: %.0f%n", staleAnswers());

    System.out.println("\nThe database is back, with a new price.");
    database.client().sql("update product set cents = 399 where id = 1").update();
    database.restart();
    // The cache pauses between its tries at a failing source.
    await(() -> find(1).contains("399"));
    show(1);
  }

  private void show(long id) {
    System.out.printf("  find(%d) %s%n", id, find(id));
  }

  private String find(long id) {
    try {
      return "= " + catalog.find(id);
    } catch (DataAccessException e) {
      return "fails, as it was never cached";
    }
  }

  /** A look-up without a method never sees an expired value. */
  private boolean isCached(long id) {
    Cache products = shop.getBean(CacheManager.class).getCache("products");
    return products != null && products.get(id) != null;
  }

  private double staleAnswers() {
    return shop.getBean(MeterRegistry.class)
        .get("cache.stale.answers")
        .tag("cache", "products")
        .functionCounter()
        .count();
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    Instant deadline = Instant.now().plusSeconds(60);
    while (!condition.getAsBoolean() && Instant.now().isBefore(deadline)) {
      Thread.sleep(100);
    }
  }
}
