package dev.larder.examples.hibernate;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** Changes so rarely that its region does without soft locks. */
@Entity
@Cache(region = "branches", usage = CacheConcurrencyStrategy.NONSTRICT_READ_WRITE)
public class Branch {
  @Id private long id;
  private String hours = "";

  protected Branch() {}

  public String hours() {
    return hours;
  }

  public void setHours(String hours) {
    this.hours = hours;
  }
}
