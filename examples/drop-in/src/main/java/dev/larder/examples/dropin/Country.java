package dev.larder.examples.dropin;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** A row that Hibernate keeps in the region {@code countries}. */
@Entity
@Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = "countries")
public class Country {
  @Id String code = "";
  private String currency = "";

  /** For Hibernate. */
  protected Country() {}

  String currency() {
    return currency;
  }

  void adopt(String newCurrency) {
    currency = newCurrency;
  }
}
