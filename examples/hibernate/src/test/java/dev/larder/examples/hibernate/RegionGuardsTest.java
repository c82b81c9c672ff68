package dev.larder.examples.hibernate;

import static dev.larder.examples.hibernate.Libraries.assertCall;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.hibernate.Session;
import org.hibernate.SessionEventListener;
import org.hibernate.cache.spi.access.SoftLock;
import org.hibernate.cache.spi.support.AbstractReadWriteAccess.Lockable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the guards of a region do apart from making up for evictions. */
class RegionGuardsTest {
  private final CacheManager manager = Libraries.manager();
  private final Library library = Libraries.open(manager);

  @AfterEach
  void close() {
    library.close();
  }

  @Test
  void slowReaderCannotUndoABulkUpdate() {
    Pauses.readSlowly(
        library,
        session -> session.find(Book.class, 1L),
        Book.class,
        () ->
            library
                .sessions()
                .inTransaction(
                    s -> s.createMutationQuery("update Book set copies = 9").executeUpdate()));

    assertThat(library.book(1).copies()).isEqualTo(9);
  }

  @Test
  void abandonedLockIsForgottenOnceItTimesOut() {
    Cache<Object, Object> region = manager.getCache("books");
    library.book(1);
    Lockable row = (Lockable) region.iterator().next().getValue();
    Lockable abandoned = row.lock(Long.MAX_VALUE, UUID.randomUUID(), 0);
    region.put("abandoned", abandoned);
    abandoned.lock(/* timeout= */ 0, UUID.randomUUID(), 0);
    for (long key = 1; key <= 300; key++) {
      region.put(key, row.lock(Long.MAX_VALUE, UUID.randomUUID(), key));
    }
    region.clear();

    assertThat(region.get("abandoned")).isNull();
    assertThat(region.get(1L)).isInstanceOf(SoftLock.class);
  }

  @Test
  void slowWriterCannotTurnBackATablesTimestamp() {
    AtomicBoolean committed = new AtomicBoolean();
    SessionEventListener overtake =
        new SessionEventListener() {
          // Hibernate has chosen the timestamp that it is about to put.
          @Override
          public void cachePutStart() {
            if (committed.get()) {
              library.copiesInStock();
              library.addCopy(2);
            }
          }
        };
    try (Session writer = library.sessions().withOptions().eventListeners(overtake).openSession()) {
      writer.beginTransaction();
      writer.find(Book.class, 1L).addCopy();
      Pauses.afterDatabaseCommit(writer, () -> committed.set(true));
      writer.getTransaction().commit();
    }

    int copiesOfSecond = library.book(2).copies();
    assertThat(copiesOfSecond).isGreaterThan(1);
    assertThat(library.copiesInStock()).isEqualTo(4 + copiesOfSecond + 2);
  }

  @Test
  void clearingTheTimestampsRevivesNoQueryResult() {
    library.copiesInStock();
    library.addCopy(1);

    manager.getCache("default-update-timestamps-region").clear();

    assertCall(library, library::copiesInStock, 7L, 1);
    assertCall(library, library::copiesInStock, 7L, 0);
  }
}
