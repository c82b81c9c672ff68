package dev.larder.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.LockModeType;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import javax.cache.CacheManager;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Copies are only ever added, so a read is stale if it shows fewer than were committed before it.
 */
class ConcurrentWritersTest {
  private static final int BOOKS = 3;
  private static final int THREADS = 6;
  private static final int STEPS = 300;

  private final AtomicIntegerArray committed = new AtomicIntegerArray(new int[] {0, 3, 1, 2});
  private final AtomicLong committedInAll = new AtomicLong(6);

  @ParameterizedTest(name = "store-by-value = {0}")
  @ValueSource(booleans = {true, false})
  @Timeout(300)
  void neitherEntitiesNorQueriesAreStaleUnderATinyBudget(boolean byValue) throws Exception {
    CacheManager manager =
        Libraries.manager(
            "budget=1500",
            "caches.books.statistics=true",
            "caches.books.max-entries=none",
            "defaults.store-by-value=" + byValue);
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try (Library library = Libraries.open(manager)) {
      Statistics statistics = library.sessions().getStatistics();
      statistics.setStatisticsEnabled(true);
      List<Future<?>> results = new ArrayList<>();
      for (int seed = 0; seed < THREADS; seed++) {
        Random random = new Random(seed);
        results.add(threads.submit(() -> work(library, random)));
      }
      for (Future<?> result : results) {
        result.get();
      }

      assertThat(library.copiesInStock()).isEqualTo(committedInAll.get());
      assertThat(statistics.getDomainDataRegionStatistics("books").getHitCount()).isPositive();
      assertThat(statistics.getQueryCacheHitCount()).isPositive();
      assertThat(evictedBooks()).isPositive();
    } finally {
      threads.shutdownNow();
    }
  }

  private static long evictedBooks() throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    var pattern = new ObjectName("javax.cache:type=CacheStatistics,Cache=books,*");
    ObjectName books = server.queryNames(pattern, null).iterator().next();
    return (Long) server.getAttribute(books, "CacheEvictions");
  }

  private void work(Library library, Random random) {
    for (int step = 0; step < STEPS; step++) {
      int id = 1 + random.nextInt(BOOKS);
      switch (random.nextInt(5)) {
        case 0 -> addCopy(library, id);
        case 1 -> {
          long atLeast = committedInAll.get();
          assertThat(library.copiesInStock()).as("copies in all").isGreaterThanOrEqualTo(atLeast);
        }
        default -> {
          int atLeast = committed.get(id);
          assertThat(library.book(id).copies()).as("book %d", id).isGreaterThanOrEqualTo(atLeast);
        }
      }
    }
  }

  private void addCopy(Library library, int id) {
    library
        .sessions()
        .inTransaction(
            session ->
                session
                    .createSelectionQuery("from Book where id = :id", Book.class)
                    .setParameter("id", (long) id)
                    .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                    .getSingleResult()
                    .addCopy());
    committed.incrementAndGet(id);
    committedInAll.incrementAndGet();
  }
}
