package dev.larder.examples.hibernate;

import jakarta.persistence.Persistence;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.hibernate.KeyType;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.JdbcSettings;
import org.hibernate.resource.jdbc.spi.StatementInspector;
import org.jspecify.annotations.Nullable;

/** Each call is a session of its own, so only the second-level cache can spare it the database. */
final class Library implements AutoCloseable {
  private final AtomicLong statements = new AtomicLong();
  private final SessionFactory sessions;

  /** Opens the library, with properties that overrule those in persistence.xml. */
  Library(Map<String, Object> overrides) {
    StatementInspector counter =
        sql -> {
          statements.incrementAndGet();
          return sql;
        };
    Map<String, Object> properties = new HashMap<>(overrides);
    properties.put(JdbcSettings.STATEMENT_INSPECTOR, counter);
    sessions =
        Persistence.createEntityManagerFactory("library", properties).unwrap(SessionFactory.class);
  }

  @Nullable Book book(long id) {
    return sessions.fromTransaction(session -> session.find(Book.class, id));
  }

  @Nullable Book bookAt(String shelfMark) {
    return sessions.fromTransaction(
        session -> session.find(Book.class, shelfMark, KeyType.NATURAL));
  }

  List<String> titlesBy(long authorId) {
    return sessions.fromTransaction(session -> session.find(Author.class, authorId).titles());
  }

  long copiesInStock() {
    return sessions.fromTransaction(
        session ->
            session
                .createSelectionQuery("select sum(copies) from Book", Long.class)
                .setCacheable(true)
                .getSingleResult());
  }

  String genre(String code) {
    return sessions.fromTransaction(session -> session.find(Genre.class, code).name());
  }

  String hours(long branchId) {
    return sessions.fromTransaction(session -> session.find(Branch.class, branchId).hours());
  }

  void addCopy(long bookId) {
    sessions.inTransaction(session -> session.find(Book.class, bookId).addCopy());
  }

  /** Returns how many SQL statements the sessions have sent. */
  long statements() {
    return statements.get();
  }

  SessionFactory sessions() {
    return sessions;
  }

  @Override
  public void close() {
    sessions.close();
  }
}
