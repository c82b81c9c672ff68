package dev.larder.jcache.event;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.awaitBlocked;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.testing.Gate;
import dev.larder.testing.Logs;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each event here is a number, and weighs ten bytes. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BacklogTest {
  private static final long FOR_EVER = TimeUnit.HOURS.toNanos(1);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicLong total = new AtomicLong();
  private final Queue<Integer> heard = new ConcurrentLinkedQueue<>();
  private final Gate gate = new Gate();
  private final Logs logs = new Logs();

  @AfterEach
  void stop() throws InterruptedException {
    gate.open();
    threads.shutdown();
    // A listener that outlived its test would log into the next.
    assertThat(threads.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
    logs.close();
  }

  @Test
  void writerWaitsForASlowListenerAndNothingIsLost() {
    Backlog<Integer> backlog = backlog(this::hearAtGate, 100, FOR_EVER, threads);
    write(backlog, 0, 1);
    gate.awaitArrivals(1);

    var writer = start(() -> write(backlog, 1, 1000));
    await("the backlog is full", () -> total.get() > 100);
    awaitBlocked(writer);
    assertThat(total).hasValue(110);
    writer.thread().interrupt();
    gate.open();
    result(writer);

    await("all is heard", () -> heard.size() == 1000);
    assertThat(heard).containsExactlyElementsOf(IntStream.range(0, 1000).boxed().toList());
    assertThat(total).hasValue(0);
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void stuckListenerMissesEventsUntilItReturnsAndThatIsLogged() {
    Backlog<Integer> backlog = backlog(this::hearAtGate, 100, 1_000_000, threads);
    write(backlog, 0, 1);
    gate.awaitArrivals(1);

    write(backlog, 1, 1000);
    assertThat(total).hasValue(110);
    gate.open();
    await("the backlog is heard", () -> heard.size() == 13);
    write(backlog, 1000, 1001);

    await("a new event is heard", () -> heard.contains(1000));
    assertThat(logs.warnings())
        .containsExactly(
            "An asynchronous listener of cache 'orders' is stuck; it will miss events until it"
                + " returns",
            "An asynchronous listener of cache 'orders' missed 987 events while it was stuck");
  }

  @Test
  void manyStuckListenersShareOneBound() {
    for (int i = 1; i <= 20; i++) {
      Backlog<Integer> backlog = backlog(this::hearAtGate, 100, 1_000_000, threads);
      write(backlog, 0, 1);
      gate.awaitArrivals(i);
      write(backlog, 1, 100);
    }

    assertThat(total.get()).isLessThanOrEqualTo(300 + 20 * 10);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void listenersThatWriteIntoEachOthersBacklogsDoNotWaitForEver(int count) {
    List<Backlog<Integer>> ring = new CopyOnWriteArrayList<>();
    for (int i = 0; i < count; i++) {
      int next = (i + 1) % count;
      Consumer<Integer> listener =
          event -> {
            heard.add(event);
            if (event == 0) {
              gate.awaitOthers(count);
              write(ring.get(next), 1, 100);
            }
          };
      ring.add(backlog(listener, 100, FOR_EVER, threads));
    }

    ring.forEach(backlog -> backlog.add(0));

    await("all is heard", () -> heard.size() == 100 * count);
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void busyListenerGivesItsThreadUpToAnother() {
    ExecutorService one = Executors.newSingleThreadExecutor();
    AtomicReference<Backlog<Integer>> busy = new AtomicReference<>();
    busy.set(backlog(event -> busy.get().add(event), 100, FOR_EVER, one));
    busy.get().add(0);

    backlog(heard::add, 100, FOR_EVER, one).add(1);

    try {
      await("the other listener has its turn", () -> heard.contains(1));
    } finally {
      busy.get().close();
      one.shutdown();
    }
  }

  @Test
  void closeFreesTheWritersAndTheMemoryOfAStuckListener() {
    Backlog<Integer> backlog = backlog(this::hearAtGate, 100, FOR_EVER, threads);
    write(backlog, 0, 1);
    gate.awaitArrivals(1);
    var writer = start(() -> write(backlog, 1, 1000));
    await("the backlog is full", () -> total.get() > 100);

    backlog.close();

    result(writer);
    assertThat(total).hasValue(0);
    assertThat(logs.warnings()).singleElement().asString().contains("12 events unheard");
  }

  @Test
  void eventIsKeptWhenNoThreadCanBeStarted() {
    AtomicBoolean exhausted = new AtomicBoolean(true);
    Executor executor =
        task -> {
          if (exhausted.getAndSet(false)) {
            throw new OutOfMemoryError("unable to create native thread");
          }
          threads.execute(task);
        };
    Backlog<Integer> backlog = backlog(heard::add, 100, FOR_EVER, executor);

    assertThatThrownBy(() -> backlog.add(1)).isInstanceOf(OutOfMemoryError.class);
    backlog.add(2);

    await("both are heard", () -> heard.size() == 2);
    assertThat(heard).containsExactly(1, 2);
  }

  private Backlog<Integer> backlog(
      Consumer<Integer> listener, long maxBytes, long patience, Executor executor) {
    var limits = new Backlog.Limits(maxBytes, 3 * maxBytes, patience, total);
    return new Backlog<>("orders", listener, event -> 10, executor, limits);
  }

  private void hearAtGate(int event) {
    gate.pass();
    heard.add(event);
  }

  private static void write(Backlog<Integer> backlog, int from, int to) {
    for (int event = from; event < to; event++) {
      backlog.add(event);
      backlog.awaitRoom();
    }
  }
}
