package dev.larder.examples.shop;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** The products, read from the database only when the cache lacks them. */
@Service
public class Catalog {
  private final JdbcClient database;

  Catalog(JdbcClient database) {
    this.database = database;
  }

  @Cacheable(cacheNames = "products", sync = true)
  public @Nullable Product find(long id) {
    return select(id);
  }

  @CachePut(cacheNames = "products", key = "#id")
  public Product reprice(long id, int cents) {
    database.sql("update product set cents = ? where id = ?").params(cents, id).update();
    return Objects.requireNonNull(select(id), () -> "There is no product " + id);
  }

  @CacheEvict("products")
  public void discontinue(long id) {
    database.sql("delete from product where id = ?").param(id).update();
  }

  private @Nullable Product select(long id) {
    return database
        .sql("select id, name, cents from product where id = ?")
        .param(id)
        .query(Product.class)
        .optional()
        .orElse(null);
  }
}
