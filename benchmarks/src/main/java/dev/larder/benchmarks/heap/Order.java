package dev.larder.benchmarks.heap;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;

/** A typical mutable value. */
@SuppressWarnings("JavaUtilDate") // A mutable date is what makes copying necessary.
final class Order implements Serializable {
  private static final long serialVersionUID = 1L;

  final long id;
  final String customer;
  final BigDecimal total;
  final Date placed;
  final List<String> items;

  Order(long id) {
    this.id = id;
    customer = "customer-" + id;
    total = BigDecimal.valueOf(id, 2);
    placed = new Date(id);
    items = new ArrayList<>(List.of("flour-" + id, "salt", "yeast", "honey"));
  }
}
