package dev.larder.examples.hibernate;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

@Entity
@Cache(region = "authors", usage = CacheConcurrencyStrategy.READ_WRITE)
public class Author {
  @Id private long id;
  @Version private int version;
  private String name = "";

  @OneToMany(mappedBy = "author", cascade = CascadeType.PERSIST)
  @OrderBy("id")
  @Cache(region = "books-by-author", usage = CacheConcurrencyStrategy.READ_WRITE)
  private List<Book> books = new ArrayList<>();

  protected Author() {}

  public String name() {
    return name;
  }

  public void rename(String name) {
    this.name = name;
  }

  public List<String> titles() {
    return books.stream().map(Book::title).toList();
  }

  public void publish(long bookId, String shelfMark, String title) {
    books.add(new Book(bookId, shelfMark, title, 1, this));
  }
}
