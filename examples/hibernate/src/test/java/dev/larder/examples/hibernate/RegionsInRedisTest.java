package dev.larder.examples.hibernate;

import static dev.larder.examples.hibernate.Libraries.assertCall;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import javax.cache.CacheManager;
import org.hibernate.cache.spi.support.SimpleTimestamper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What one node says and does when its regions are in Redis. */
@ExtendWith(NeedsRedis.class)
class RegionsInRedisTest {
  private static final Logger LOG = Logger.getLogger("dev.larder.hibernate");

  private final RedisServer redis = new RedisServer();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final Handler handler =
      new Handler() {
        @Override
        public void publish(LogRecord record) {
          if (record.getLevel().equals(Level.WARNING)) {
            warnings.add(record.getMessage());
          }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  @BeforeEach
  void listen() {
    LOG.addHandler(handler);
  }

  @AfterEach
  void stop() {
    LOG.removeHandler(handler);
    redis.close();
  }

  @Test
  void startWarnsOfJustWhatIsNotSafeAcrossNodes() {
    Libraries.open(manager("defaults")).close();

    assertThat(warnings)
        .satisfiesExactly(
            nonstrict -> assertThat(nonstrict).contains("'branches'", "NONSTRICT_READ_WRITE"),
            queries -> assertThat(queries).contains("timestamps-region", "different clocks"));
  }

  @Test
  void startWarnsOfTimestampsThatOtherNodesCannotChange() {
    Libraries.open(manager("caches.books")).close();

    assertThat(warnings).singleElement().asString().contains("timestamps-region' is not in Redis");
  }

  @Test
  void startWithoutRedisWarnsOfNothing() {
    Libraries.open(Libraries.manager()).close();

    assertThat(warnings).isEmpty();
  }

  @Test
  void startWarnsOfANodeWhoseClockIsFarAhead() {
    CacheManager manager = manager("caches.books", "create-missing=true");
    long ahead = SimpleTimestamper.next() + 10L * SimpleTimestamper.timeOut();
    manager.getCache("books").put("larder:last-write", new UUID(ahead, 1));

    Libraries.open(manager).close();

    assertThat(warnings).anySatisfy(w -> assertThat(w).contains("'books'", "seconds ahead"));
  }

  @Test
  void everyKindOfRegionHitsAtTheSecondCall() {
    try (Library library = Libraries.open(manager("defaults"))) {
      library.sessions().inTransaction(s -> s.find(Author.class, 2L).rename("J. Austen"));
      for (int statements = 1; statements >= 0; statements--) {
        assertCall(library, () -> library.book(1).copies(), 3, statements);
        assertCall(library, () -> library.titlesBy(2), List.of("Persuasion"), statements);
        assertCall(library, () -> library.genre("SF"), "Science fiction", statements);
        assertCall(library, () -> library.hours(1), "9 to 5", statements);
        assertCall(library, library::copiesInStock, 6L, statements);
      }
      assertCall(library, () -> library.bookAt("SHE-1").copies(), 3, 0);
    }
  }

  @Test
  void insertedRowIsCachedWhileNoneIsUpdated() {
    try (Library library = Libraries.open(manager("defaults"))) {
      library.sessions().inTransaction(s -> s.find(Author.class, 2L).publish(4, "AUS-2", "Emma"));

      assertCall(library, () -> library.book(4).title(), "Emma", 0);
    }
  }

  @Test
  void lostTimestampRevivesNoQueryResult() {
    CacheManager manager = manager("defaults");
    try (Library library = Libraries.open(manager)) {
      library.copiesInStock();
      library.addCopy(1);

      manager.getCache("default-update-timestamps-region").clear();

      assertCall(library, library::copiesInStock, 7L, 1);
      library.copiesInStock();
      assertCall(library, library::copiesInStock, 7L, 0);
    }
  }

  @Test
  void regionThatMayBeBypassedWarnsAndOutlivesRedis() {
    try (Library library =
        Libraries.open(manager("defaults", "defaults.second-level-failure=bypass"))) {
      assertThat(warnings).anySatisfy(w -> assertThat(w).contains("'books'", "bypass"));
      library.book(1);

      redis.kill();
      library.addCopy(1);

      assertCall(library, () -> library.book(1).copies(), 4, 1);
      assertCall(library, library::copiesInStock, 7L, 1);
    }
  }

  private CacheManager manager(String inRedis, String... others) {
    List<String> settings = new ArrayList<>(List.of(others));
    settings.add(inRedis + ".redis.uri=" + redis.uri());
    settings.add(inRedis + ".redis.timeout=30s");
    return Libraries.manager(settings.toArray(String[]::new));
  }
}
