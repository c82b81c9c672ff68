package dev.larder.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.transaction.Synchronization;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.hibernate.Interceptor;
import org.hibernate.Session;
import org.hibernate.type.Type;

/** Holds a transaction between its work in the database and its work in the cache. */
final class Pauses {
  private Pauses() {}

  /**
   * Runs {@code meanwhile} when the reader has selected its first row of a type, but not cached it.
   */
  static void readSlowly(
      Library library, Consumer<Session> read, Class<?> type, Runnable meanwhile) {
    AtomicBoolean paused = new AtomicBoolean();
    Interceptor pause =
        new Interceptor() {
          @Override
          public boolean onLoad(
              Object entity, Object id, Object[] state, String[] names, Type[] types) {
            if (type.isInstance(entity) && !paused.getAndSet(true)) {
              meanwhile.run();
            }
            return false;
          }
        };
    try (Session reader = library.sessions().withOptions().interceptor(pause).openSession()) {
      reader.inTransaction(transaction -> read.accept(reader));
    }
    assertThat(paused).isTrue();
  }

  /**
   * Runs {@code meanwhile} when the database has committed, and the cache has not yet heard of it.
   */
  static void afterDatabaseCommit(Session writer, Runnable meanwhile) {
    writer
        .getTransaction()
        .registerSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {}

              @Override
              public void afterCompletion(int status) {
                meanwhile.run();
              }
            });
  }
}
