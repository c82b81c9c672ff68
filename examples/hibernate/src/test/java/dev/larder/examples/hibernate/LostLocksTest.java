package dev.larder.examples.hibernate;

import static dev.larder.examples.hibernate.Libraries.assertCall;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import org.hibernate.Session;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each test holds one transaction at the worst moment, runs others to their end meanwhile, and
 * makes the region lose the entry that would have kept the old row out.
 */
@ParameterizedClass(name = "{0}, store-by-value = {1}")
@CsvSource({"BOUND, true", "BUDGET, false", "EXPIRY, true", "CLEAR, false"})
class LostLocksTest {
  enum Loss {
    BOUND,
    BUDGET,
    EXPIRY,
    CLEAR
  }

  private static final int FLOOD = 200;

  private final Loss loss;
  private final AtomicBoolean readsExpire = new AtomicBoolean();
  private final CacheManager manager;
  private final Library library;

  LostLocksTest(Loss loss, boolean byValue) {
    this.loss = loss;
    String bound = loss == Loss.BOUND ? "5" : "none";
    manager =
        Libraries.manager(
            "defaults.store-by-value=" + byValue,
            "budget=" + (loss == Loss.BUDGET ? "16KB" : "64MB"),
            "defaults.max-entries=" + bound,
            "caches.books.max-entries=" + bound);
    if (loss == Loss.EXPIRY) {
      for (String region : List.of("books", "authors", "books-by-author")) {
        manager.createCache(
            region,
            new MutableConfiguration<>().setExpiryPolicyFactory(() -> new OnDemand(readsExpire)));
      }
    }
    library = Libraries.open(manager);
  }

  @AfterEach
  void close() {
    library.close();
  }

  @Test
  void heldLockKeepsTheOldRowOut() {
    try (Session writer = library.sessions().openSession()) {
      writer.beginTransaction();
      writer.find(Book.class, 1L).addCopy();
      writer.flush();
      lose("books");
      assertThat(library.book(1).copies()).isEqualTo(3);

      Pauses.afterDatabaseCommit(writer, () -> assertThat(library.book(1).copies()).isEqualTo(4));
      writer.getTransaction().commit();
    }

    assertCall(library, () -> library.book(1).copies(), 4, 0);
  }

  @Test
  void slowReaderCannotUndoAnUpdate() {
    Pauses.readSlowly(
        library,
        session -> session.find(Book.class, 1L),
        Book.class,
        () -> {
          library.addCopy(1);
          lose("books");
        });

    assertCall(library, () -> library.book(1).copies(), 4, 1);
    assertCall(library, () -> library.book(1).copies(), 4, 0);
  }

  @Test
  void slowReaderCannotUndoAnUpdateOfAVersionedRow() {
    Pauses.readSlowly(
        library,
        session -> session.find(Author.class, 1L),
        Author.class,
        () -> {
          library.sessions().inTransaction(s -> s.find(Author.class, 1L).rename("M. W. Shelley"));
          lose("authors");
        });

    String name = library.sessions().fromTransaction(s -> s.find(Author.class, 1L).name());
    assertThat(name).isEqualTo("M. W. Shelley");
  }

  @Test
  void slowReaderCannotUndoADeletion() {
    Pauses.readSlowly(
        library,
        session -> session.find(Book.class, 1L),
        Book.class,
        () -> {
          library.sessions().inTransaction(s -> s.remove(s.find(Book.class, 1L)));
          lose("books");
        });

    assertThat(library.book(1)).isNull();
  }

  @Test
  void slowReaderCannotUndoAChangeToACollection() {
    Pauses.readSlowly(
        library,
        session -> session.find(Author.class, 2L).titles(),
        Book.class,
        () -> {
          library
              .sessions()
              .inTransaction(s -> s.find(Author.class, 2L).publish(4, "AUS-2", "Emma"));
          lose("books-by-author");
        });

    assertThat(library.titlesBy(2)).containsExactly("Persuasion", "Emma");
  }

  @Test
  void slowInserterCannotUndoAnUpdate() {
    library
        .sessions()
        .inTransaction(
            inserter -> {
              inserter.find(Author.class, 2L).publish(4, "AUS-2", "Emma");
              Pauses.afterDatabaseCommit(
                  inserter,
                  () -> {
                    library.addCopy(4);
                    lose("books");
                  });
            });

    assertCall(library, () -> library.book(4).copies(), 2, 1);
    assertCall(library, () -> library.book(4).copies(), 2, 0);
  }

  private void lose(String name) {
    Cache<Object, Object> region = manager.getCache(name);
    switch (loss) {
      case BOUND, BUDGET -> {
        for (int i = 0; i < FLOOD; i++) {
          region.put(i, new byte[100]);
        }
        for (int i = 0; i < FLOOD; i++) {
          region.remove(i);
        }
      }
      case EXPIRY -> {
        readsExpire.set(true);
        region.forEach(entry -> {});
        readsExpire.set(false);
      }
      case CLEAR -> region.clear();
    }
    assertThat(region).isEmpty();
  }

  private record OnDemand(AtomicBoolean readsExpire) implements ExpiryPolicy {
    @Override
    public Duration getExpiryForCreation() {
      return Duration.ONE_DAY;
    }

    @Override
    public Duration getExpiryForAccess() {
      return readsExpire.get() ? Duration.ZERO : null;
    }

    @Override
    public Duration getExpiryForUpdate() {
      return Duration.ONE_DAY;
    }
  }
}
