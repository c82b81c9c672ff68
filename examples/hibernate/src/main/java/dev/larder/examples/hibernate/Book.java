package dev.larder.examples.hibernate;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.annotations.NaturalId;
import org.hibernate.annotations.NaturalIdCache;
import org.jspecify.annotations.Nullable;

@Entity
@Cache(region = "books", usage = CacheConcurrencyStrategy.READ_WRITE)
@NaturalIdCache(region = "shelf-marks")
public class Book {
  @Id private long id;
  @NaturalId private String shelfMark = "";
  private String title = "";
  private int copies;

  @ManyToOne(fetch = FetchType.LAZY)
  private @Nullable Author author;

  protected Book() {}

  public Book(long id, String shelfMark, String title, int copies, Author author) {
    this.id = id;
    this.shelfMark = shelfMark;
    this.title = title;
    this.copies = copies;
    this.author = author;
  }

  public String shelfMark() {
    return shelfMark;
  }

  public @Nullable Author author() {
    return author;
  }

  public String title() {
    return title;
  }

  public int copies() {
    return copies;
  }

  public void addCopy() {
    copies++;
  }

  @Override
  public String toString() {
    return title + " (" + copies + " in stock)";
  }
}
