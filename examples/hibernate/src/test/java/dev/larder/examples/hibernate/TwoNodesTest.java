package dev.larder.examples.hibernate;

import static dev.larder.examples.hibernate.Libraries.assertCall;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import java.util.Arrays;
import org.h2.tools.Server;
import org.hibernate.Session;
import org.hibernate.engine.spi.SessionImplementor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * This JVM and another on one database and one Redis. Each interleaving runs with the guard, where
 * the read after it is right, and without, where that read is stale. Book 1 starts with 3 copies.
 */
@ExtendWith(NeedsRedis.class)
@Timeout(600)
class TwoNodesTest {
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract static class Interleavings {
    private final boolean isGuarded;
    private Server database;
    RedisServer redis;
    Node node;
    OtherNode other;

    Interleavings(boolean isGuarded) {
      this.isGuarded = isGuarded;
    }

    @BeforeAll
    void start() throws Exception {
      redis = new RedisServer();
      database = Server.createTcpServer("-tcpPort", "0", "-ifNotExists").start();
      String url =
          "jdbc:h2:tcp://127.0.0.1:%d/mem:nodes-%s;LOCK_TIMEOUT=60000"
              .formatted(database.getPort(), isGuarded);
      node = new Node(url, redis.uri(), isGuarded, true);
      other = new OtherNode(url, redis.uri(), isGuarded);
      execute(Race.TABLE);
    }

    @AfterAll
    void stop() {
      try (RedisServer unusedRedis = redis;
          Node unusedNode = node;
          OtherNode unusedOther = other) {
        // Closes those that have started.
      } finally {
        database.stop();
      }
    }

    @BeforeEach
    void reset() {
      execute("delete from Book where id > 3");
      execute("merge into Book (id, shelfMark, title, copies) values (1, 'SHE-1', 'F', 3)");
      other.ask("set-all 3");
      node.library.sessions().getCache().evictAllRegions();
    }

    @Test
    void readerBetweenItsGetAndItsPutCannotUndoAnUpdate() {
      node.beforeNextPut(() -> other.ask("add 1"));
      node.copies(1);

      assertCopies(1, 4, 3);
    }

    @Test
    void slowReaderCannotUndoAnUpdateThatRedisHasLost() {
      readSlowly(() -> other.ask("add 1"), this::loseRows);

      assertCopies(1, 4, 3);
    }

    @Test
    void slowReaderCannotUndoAnUpdateWhenRedisLosesEverything() {
      readSlowly(() -> other.ask("add 1"), () -> redis.commands().flushall());

      assertCopies(1, 4, 3);
    }

    @Test
    void slowReaderCannotUndoABulkUpdate() {
      readSlowly(() -> other.ask("set-all 9"));

      assertCopies(1, 9, 3);
    }

    @Test
    void slowReaderCannotUndoADeletion() {
      readSlowly(() -> other.ask("delete 1"), this::loseRows);

      assertThat(node.library.book(1) == null).isEqualTo(isGuarded);
    }

    @Test
    void slowWriterCannotUndoALaterUpdate() {
      try (Session writer = node.library.sessions().openSession()) {
        writer.beginTransaction();
        writer.find(Book.class, 1L).addCopy();
        Pauses.afterDatabaseCommit(writer, () -> node.beforeNextPut(() -> other.ask("add 1")));
        writer.getTransaction().commit();
      }

      assertCopies(1, 5, 4);
    }

    @Test
    void slowInserterCannotUndoAnUpdate() {
      node.beforeNextPut(
          () -> {
            other.ask("add 4");
            loseRows();
          });
      publish(4);

      assertCopies(4, 2, 1);
    }

    long staleReadsInARace(int round) throws Exception {
      execute("delete from Committed");
      other.tell("race " + 2 * round);
      return Race.staleReads(node, 2L * round + 1, () -> redis.commands().flushall())
          + other.answer();
    }

    void publish(long id) {
      node.library
          .sessions()
          .inTransaction(
              s ->
                  s.persist(
                      new Book(id, "AUS-" + id, "Emma", 1, s.getReference(Author.class, 2L))));
    }

    /** Evicts every row and lock, as a server does that is short of memory. */
    void loseRows() {
      for (byte[] key : redis.commands().keys("*")) {
        if (!new String(key, ISO_8859_1).endsWith("last-write")) {
          redis.commands().del(key);
        }
      }
    }

    private void readSlowly(Runnable... meanwhile) {
      Pauses.readSlowly(
          node.library,
          session -> session.find(Book.class, 1L),
          Book.class,
          () -> Arrays.stream(meanwhile).forEach(Runnable::run));
    }

    private void assertCopies(long id, int right, int stale) {
      assertThat(node.copies(id)).isEqualTo(isGuarded ? right : stale);
      if (isGuarded) {
        assertThat(other.ask("read " + id)).isEqualTo(right);
      }
    }

    private void execute(String sql) {
      node.library.sessions().inTransaction(s -> s.doWork(c -> c.createStatement().execute(sql)));
    }
  }

  @Nested
  class WithoutTheGuard extends Interleavings {
    WithoutTheGuard() {
      super(false);
    }

    @Test
    void someReadIsStaleWhileBothRace() throws Exception {
      long stale = 0;
      for (int round = 0; round < 20 && stale == 0; round++) {
        stale = staleReadsInARace(round);
      }

      assertThat(stale).isPositive();
    }
  }

  @Nested
  class WithTheGuard extends Interleavings {
    WithTheGuard() {
      super(true);
    }

    @Test
    void oneNodeHitsWhatTheOtherLoadedOrUpdated() {
      node.copies(1);
      assertThat(other.ask("count-sql-to-read 1")).isZero();

      other.ask("add 1");
      assertCall(node.library, () -> node.copies(1), 4, 0);
    }

    @Test
    void rowIsCachedByItsSecondReadHoweverOftenOthersAreWritten() {
      for (int i = 0; i < 2; i++) {
        Pauses.readSlowly(
            node.library, s -> s.find(Book.class, 1L), Book.class, () -> other.ask("add 2"));
      }

      assertCall(node.library, () -> node.copies(1), 3, 0);
    }

    @Test
    void keyThatWasRefusedCountsAsAbsent() {
      Pauses.readSlowly(
          node.library, s -> s.find(Book.class, 1L), Book.class, () -> other.ask("add 2"));

      assertThat(node.library.sessions().getCache().containsEntity(Book.class, 1L)).isFalse();
    }

    @Test
    void lockThatRedisHasLostLeavesNoOldRowAfterTheCommit() {
      other.ask("begin-adding 1");
      loseRows();
      assertThat(node.copies(1)).isEqualTo(3);
      other.ask("commit-adding 1");

      assertThat(node.copies(1)).isEqualTo(4);
    }

    @Test
    void locksTakenAtTheSameMomentAddUp() {
      node.copies(1);
      try (var session = (SessionImplementor) node.library.sessions().openSession()) {
        var persister = session.getFactory().getMappingMetamodel().getEntityDescriptor(Book.class);
        var books = persister.getCacheAccessStrategy();
        Object key = books.generateCacheKey(1L, persister, session.getFactory(), null);
        node.beforeNextPut(() -> other.ask("begin-adding 1"));
        books.unlockItem(session, key, books.lockItem(session, key, null));
      }

      for (int i = 0; i < 2; i++) {
        assertCall(node.library, () -> node.copies(1), 3, 1);
      }
      other.ask("commit-adding 1");
      assertThat(node.copies(1)).isEqualTo(4);
    }

    @Test
    void noReadIsStaleWhileBothRaceAndRedisLosesEntries() throws Exception {
      assertThat(staleReadsInARace(0)).isZero();
    }
  }
}
