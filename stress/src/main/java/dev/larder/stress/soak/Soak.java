package dev.larder.stress.soak;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.PrintStream;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Runs the workload in rounds, and after each takes a reading and checks the caches at rest. */
public final class Soak {
  private static final int ROUNDS = 20;
  private static final int DEFAULT_THREADS = 4;
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Duration round;
  private final int threads;
  private final PrintStream out;

  Soak(Duration duration, int threads, PrintStream out) {
    this.round = duration.dividedBy(ROUNDS);
    this.threads = threads;
    this.out = out;
  }

  public static void main(String[] arguments) throws InterruptedException {
    System.exit(run(List.of(arguments), System.out, System.err));
  }

  /** Returns the exit status: 1 if a check failed, 2 for bad arguments. */
  static int run(List<String> arguments, PrintStream out, PrintStream err)
      throws InterruptedException {
    Soak soak;
    try {
      soak = parse(arguments, out);
    } catch (IllegalArgumentException e) {
      err.println(e.getMessage());
      return 2;
    }
    List<String> failures = soak.run(new Workload());
    failures.forEach(failure -> err.println("FAILED: " + failure));
    if (failures.isEmpty()) {
      out.println("\nPassed: heap and threads are flat, and every value left exactly once.");
    }
    return failures.isEmpty() ? 0 : 1;
  }

  private static Soak parse(List<String> arguments, PrintStream out) {
    if (arguments.isEmpty() || arguments.size() > 2) {
      throw new IllegalArgumentException("Give a duration such as 10m, and optionally the threads");
    }
    String threads = arguments.size() == 2 ? arguments.get(1) : "" + DEFAULT_THREADS;
    if (!threads.matches("[1-9][0-9]{0,2}")) {
      throw new IllegalArgumentException("The threads must be from 1 to 999, not " + threads);
    }
    return new Soak(parseDuration(arguments.get(0)), Integer.parseInt(threads), out);
  }

  private static Duration parseDuration(String text) {
    String refusal = "The duration must be positive and like 30s, 10m or 1h30m, not " + text;
    try {
      Duration duration = Duration.parse("PT" + text);
      if (duration.isNegative() || duration.isZero()) {
        throw new IllegalArgumentException(refusal);
      }
      return duration;
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(refusal, e);
    }
  }

  /** Runs the workload and closes it. Returns the checks that failed. */
  List<String> run(Workload workload) throws InterruptedException {
    ExecutorService workers = Executors.newFixedThreadPool(threads);
    List<String> failures = new ArrayList<>();
    try (workload) {
      List<Reading> readings = new ArrayList<>();
      out.println(
          "| Round | Operations | Expired | Evicted | Entries | Heap after GC, MiB | Threads |"
              + " Checks |\n|--:|--:|--:|--:|--:|--:|--:|---|");
      while (readings.size() < ROUNDS && failures.isEmpty()) {
        failures.addAll(load(workload, workers));
        long entries = workload.total(soaked -> soaked.cache.size());
        Reading reading = Reading.take();
        readings.add(reading);
        if (failures.isEmpty()) {
          failures.addAll(onceSettled(() -> workload.check(SoakedCache::violations)));
        }
        out.printf(
            Locale.ROOT,
            "| %d | %,d | %,d | %,d | %,d | %.1f | %d | %s |%n",
            readings.size(),
            workload.operations(),
            workload.total(soaked -> soaked.books.expired.sum()),
            workload.total(soaked -> soaked.books.evicted.sum()),
            entries,
            reading.heapBytes() / (double) (1 << 20),
            reading.threads(),
            failures.isEmpty() ? "ok" : "failed");
      }
      if (failures.isEmpty()) {
        failures.addAll(Reading.growth(readings));
        failures.addAll(onceSettled(() -> workload.check(SoakedCache::leftovers)));
      }
    } finally {
      workers.shutdownNow();
    }
    failures.addAll(onceSettled(Soak::survivingThreads));
    return failures;
  }

  private List<String> load(Workload workload, ExecutorService workers)
      throws InterruptedException {
    long started = System.nanoTime();
    Callable<Boolean> work =
        () -> {
          do {
            workload.runBatch();
          } while (System.nanoTime() - started < round.toNanos());
          return true;
        };
    List<String> failures = new ArrayList<>();
    long limit = round.plus(PATIENCE).toNanos();
    for (Future<?> worker :
        workers.invokeAll(Collections.nCopies(threads, work), limit, NANOSECONDS)) {
      if (worker.isCancelled()) {
        failures.add("an operation hangs");
        continue;
      }
      try {
        worker.get();
      } catch (ExecutionException e) {
        e.printStackTrace(out);
        failures.add("an operation threw " + e.getCause());
      }
    }
    return failures;
  }

  /** Expiry and asynchronous events go on after the load stops, so a check gets time to pass. */
  private static List<String> onceSettled(Supplier<List<String>> check)
      throws InterruptedException {
    long started = System.nanoTime();
    List<String> violations = check.get();
    while (!violations.isEmpty() && System.nanoTime() - started < PATIENCE.toNanos()) {
      Thread.sleep(5);
      violations = check.get();
    }
    return violations;
  }

  private static List<String> survivingThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("larder-"))
        .map(name -> "the thread " + name + " outlives its manager")
        .toList();
  }
}
