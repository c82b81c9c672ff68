package dev.larder.examples.shop;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** H2's own count of the queries on the product table, which no cache can fool. */
@Component
class Queries {
  private final JdbcClient database;

  Queries(JdbcClient database) {
    this.database = database;
  }

  long count() {
    return database
        .sql(
            "select coalesce(sum(execution_count), 0) from information_schema.query_statistics"
                + " where sql_statement like ?")
        .param("select % from product %")
        .query(Long.class)
        .single();
  }
}
