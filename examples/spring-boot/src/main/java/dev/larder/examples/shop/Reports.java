package dev.larder.examples.shop;

import java.util.concurrent.CompletableFuture;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Needs the starter: its cache is not declared, and its value is late and not Serializable. */
@Service
public class Reports {
  /** The products within a range of prices. */
  public record PriceBand(int products, int totalCents) {}

  private final JdbcClient database;

  Reports(JdbcClient database) {
    this.database = database;
  }

  @Cacheable(cacheNames = "priceBands", sync = true)
  public CompletableFuture<PriceBand> priceBand(int fromCents, int toCents) {
    return CompletableFuture.supplyAsync(() -> select(fromCents, toCents));
  }

  private PriceBand select(int fromCents, int toCents) {
    return database
        .sql(
            "select count(*) products, coalesce(sum(cents), 0) total_cents"
                + " from product where cents between ? and ?")
        .params(fromCents, toCents)
        .query(PriceBand.class)
        .single();
  }
}
