package dev.larder.examples.hibernate;

import static dev.larder.examples.hibernate.Libraries.assertCall;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A region's guard lets in every row that cannot be stale, and only those. */
class FreshRowsTest {
  private final Library library =
      Libraries.open(Libraries.manager("caches.books.max-entries=none"));
  private final SessionFactory sessions = library.sessions();

  @AfterEach
  void close() {
    library.close();
  }

  @Test
  void insertedRowsAreCachedAfterManyOthersWereUpdated() {
    publish(100, 2100);
    sessions.inTransaction(
        s -> s.createQuery("from Book", Book.class).list().forEach(Book::addCopy));

    publish(5000, 5200);

    assertThat(cached(5000, 5200)).isEqualTo(200);
  }

  @Test
  void loadedRowsAreCachedWhileManyOthersAreUpdated() {
    publish(100, 2100);
    sessions.getCache().evictEntityData(Book.class);

    sessions.inTransaction(
        reader -> {
          sessions.inTransaction(
              s ->
                  s.createQuery("from Book where id >= 300", Book.class)
                      .list()
                      .forEach(Book::addCopy));
          reader.createQuery("from Book where id < 300", Book.class).list();
        });

    assertThat(cached(100, 300)).isEqualTo(200);
  }

  @Test
  void transactionMayEvictARegionAndFillItAgain() {
    sessions.inTransaction(
        session -> {
          sessions.getCache().evictEntityData(Book.class);
          session.createQuery("from Book", Book.class).list();
        });

    assertThat(cached(1, 4)).isEqualTo(3);
  }

  @Test
  void keyMayBeUsedAgainOnceItsRegionIsEvicted() {
    publish(100, 101);
    sessions.inTransaction(session -> session.remove(session.find(Book.class, 100L)));
    sessions.getCache().evictAllRegions();

    publish(100, 101);

    assertThat(cached(100, 101)).isOne();
  }

  @Test
  void slowReaderCannotUndoAnEvictionThatFollowsAnOutsideChange() {
    Runnable change =
        () -> {
          sessions.inTransaction(
              s ->
                  s.doWork(
                      c -> c.createStatement().execute("update Book set copies = copies + 1")));
          sessions.getCache().evictEntityData(Book.class);
        };

    Pauses.readSlowly(library, session -> session.find(Book.class, 1L), Book.class, change);
    assertCall(library, () -> library.book(1).copies(), 4, 1);

    Runnable elsewhere = () -> CompletableFuture.runAsync(change).join();
    Pauses.readSlowly(library, session -> session.find(Book.class, 2L), Book.class, elsewhere);
    assertCall(library, () -> library.book(2).copies(), 3, 1);
  }

  @Test
  void slowWriterCannotUndoABulkUpdate() {
    try (Session writer = sessions.openSession()) {
      writer.beginTransaction();
      writer.find(Book.class, 1L).addCopy();
      Pauses.afterDatabaseCommit(
          writer,
          () ->
              sessions.inTransaction(
                  s -> s.createMutationQuery("update Book set copies = 9").executeUpdate()));
      writer.getTransaction().commit();
    }

    assertCall(library, () -> library.book(1).copies(), 9, 1);
  }

  private void publish(long from, long to) {
    sessions.inTransaction(
        session -> {
          Author author = session.getReference(Author.class, 2L);
          for (long id = from; id < to; id++) {
            session.persist(new Book(id, "AUS-" + id, "Letters", 1, author));
          }
        });
  }

  private long cached(long from, long to) {
    return LongStream.range(from, to)
        .filter(id -> sessions.getCache().containsEntity(Book.class, id))
        .count();
  }
}
