package dev.larder.spring.books;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** An entity with a region of its own. */
@Entity
@Cache(region = "books", usage = CacheConcurrencyStrategy.READ_WRITE)
public class Book {
  @Id public long id;
  public String title = "";
}
