package dev.larder.examples.hibernate;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.annotations.Immutable;

@Entity
@Immutable
@Cache(region = "genres", usage = CacheConcurrencyStrategy.READ_ONLY)
public class Genre {
  @Id private String code = "";
  private String name = "";

  protected Genre() {}

  public String name() {
    return name;
  }
}
