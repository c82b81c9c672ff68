package dev.larder.examples.hibernate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;

/**
 * One node's part in a race for two books. Copies are only added, and each writer notes in the
 * database what it has committed. So a read is stale if it shows fewer than were noted before it.
 */
final class Race {
  static final String TABLE = "create table Committed (id bigint, copies int)";

  private static final int THREADS = 3;
  private static final int STEPS = Integer.getInteger("race.steps", 40);

  private Race() {}

  /** Returns how many reads were stale. Now and then a thread runs {@code mishap}. */
  static long staleReads(Node node, long seed, Runnable mishap) throws Exception {
    List<Callable<Integer>> runners = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      Random random = new Random(seed * THREADS + i);
      runners.add(() -> run(node, random, mishap));
    }
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      long stale = 0;
      for (Future<Integer> result : threads.invokeAll(runners)) {
        stale += result.get();
      }
      return stale;
    } finally {
      node.beforeNextPut(() -> {});
      threads.shutdownNow();
    }
  }

  private static int run(Node node, Random random, Runnable mishap) {
    int stale = 0;
    for (int step = 0; step < STEPS; step++) {
      long id = 1L + random.nextInt(2);
      switch (random.nextInt(8)) {
        case 0, 1 -> note(node, id, node.addCopy(id));
        case 2 -> {
          mishap.run();
          node.library.sessions().getCache().evictEntityData(Book.class, id);
          node.beforeNextPut(() -> waitForACommit(node, id));
          node.copies(id);
          stale += noted(node, id) > node.copies(id) ? 1 : 0;
        }
        default -> stale += noted(node, id) > node.copies(id) ? 1 : 0;
      }
    }
    return stale;
  }

  /** Holds a put back while the other node may overtake it. */
  private static void waitForACommit(Node node, long id) {
    int before = noted(node, id);
    for (int looks = 0; looks < 20 && noted(node, id) == before; looks++) {
      LockSupport.parkNanos(2_000_000);
    }
  }

  private static void note(Node node, long id, int copies) {
    String insert = "insert into Committed values (" + id + ", " + copies + ")";
    // Through JDBC, since Hibernate would clear every region after a native update.
    node.library
        .sessions()
        .inTransaction(session -> session.doWork(c -> c.createStatement().execute(insert)));
  }

  private static int noted(Node node, long id) {
    String select = "select coalesce(max(copies), 0) from Committed where id = " + id;
    return node.library
        .sessions()
        .fromTransaction(s -> s.createNativeQuery(select, Integer.class).getSingleResult());
  }
}
