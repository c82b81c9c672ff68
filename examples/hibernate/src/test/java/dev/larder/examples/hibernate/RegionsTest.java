package dev.larder.examples.hibernate;

import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of region and every strategy, by the SQL statements that it saves. */
@ParameterizedClass(name = "store-by-value = {0}")
@ValueSource(booleans = {true, false})
class RegionsTest {
  private final Library library;

  RegionsTest(boolean byValue) {
    library = Libraries.open(Libraries.manager("defaults.store-by-value=" + byValue));
  }

  @AfterEach
  void close() {
    library.close();
  }

  @Test
  void readWriteEntityIsLoadedOnceAndUpdatedInPlace() {
    assertMissThenHit(() -> library.book(1).copies(), 3);

    library.addCopy(1);

    assertCall(() -> library.book(1).copies(), 4, 0);
  }

  @Test
  void insertedEntityIsCachedAndDeletedOneIsGone() {
    library.sessions().inTransaction(s -> s.find(Author.class, 2L).publish(4, "AUS-2", "Emma"));
    assertCall(() -> library.book(4).title(), "Emma", 0);

    library.sessions().inTransaction(s -> s.remove(s.find(Book.class, 4L)));
    assertCall(() -> library.book(4), null, 1);
  }

  @Test
  void rolledBackChangeIsNotCached() {
    try (var session = library.sessions().openSession()) {
      var transaction = session.beginTransaction();
      session.find(Book.class, 1L).addCopy();
      session.flush();
      transaction.rollback();
    }

    assertMissThenHit(() -> library.book(1).copies(), 3);
  }

  @Test
  void bulkUpdateEmptiesTheRegion() {
    library.book(1);

    library
        .sessions()
        .inTransaction(s -> s.createMutationQuery("update Book set copies = 9").executeUpdate());

    assertMissThenHit(() -> library.book(1).copies(), 9);
  }

  @Test
  void readOnlyEntityIsLoadedOnce() {
    assertMissThenHit(() -> library.genre("SF"), "Science fiction");
  }

  @Test
  void nonstrictEntityIsLoadedAgainAfterAChange() {
    assertMissThenHit(() -> library.hours(1), "9 to 5");

    library.sessions().inTransaction(s -> s.find(Branch.class, 1L).setHours("10 to 6"));

    assertMissThenHit(() -> library.hours(1), "10 to 6");
  }

  @Test
  void collectionIsLoadedAgainAfterAChange() {
    assertCall(() -> library.titlesBy(2), List.of("Persuasion"), 2);
    assertCall(() -> library.titlesBy(2), List.of("Persuasion"), 0);

    library.sessions().inTransaction(s -> s.find(Author.class, 2L).publish(4, "AUS-2", "Emma"));

    assertMissThenHit(() -> library.titlesBy(2), List.of("Persuasion", "Emma"));
  }

  @Test
  void naturalIdIsResolvedOnce() {
    assertMissThenHit(() -> library.bookAt("AUS-1").title(), "Persuasion");

    library.sessions().getCache().evictNaturalIdData();

    assertMissThenHit(() -> library.bookAt("AUS-1").title(), "Persuasion");
  }

  @Test
  void queryRunsAgainOnlyAfterAChangeToItsTable() {
    assertMissThenHit(library::copiesInStock, 6L);

    library.sessions().inTransaction(s -> s.find(Branch.class, 1L).setHours("10 to 6"));
    assertCall(library::copiesInStock, 6L, 0);

    library.addCopy(1);
    assertMissThenHit(library::copiesInStock, 7L);
  }

  @Test
  void queryIsCachedForEachParameter() {
    assertMissThenHit(() -> titlesWithAtLeast(3), List.of("Frankenstein"));
    assertMissThenHit(() -> titlesWithAtLeast(2), List.of("Frankenstein", "Persuasion"));
    assertCall(() -> titlesWithAtLeast(3), List.of("Frankenstein"), 0);
  }

  private List<String> titlesWithAtLeast(int copies) {
    return library
        .sessions()
        .fromTransaction(
            session ->
                session
                    .createSelectionQuery(
                        "from Book where copies >= :copies order by id", Book.class)
                    .setParameter("copies", copies)
                    .setCacheable(true)
                    .getResultList())
        .stream()
        .map(Book::title)
        .toList();
  }

  private void assertMissThenHit(Supplier<?> call, Object result) {
    assertCall(call, result, 1);
    assertCall(call, result, 0);
  }

  private void assertCall(Supplier<?> call, Object result, int statements) {
    Libraries.assertCall(library, call, result, statements);
  }
}
