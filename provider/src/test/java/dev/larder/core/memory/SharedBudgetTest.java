package dev.larder.core.memory;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class SharedBudgetTest {
  private static final HeapReading FULL = new HeapReading(99_000, 100_000, true);
  private static final HeapReading EMPTY = new HeapReading(0, 100_000, true);

  @Test
  void pressureAndTheOperatorDoNotUndoEachOther() {
    var shared = new SharedBudget(3200, Runnable::run);
    shared.react(FULL, 0);
    shared.setMultiplier(0.5f);
    assertThat(shared.budget().bound().effective()).isEqualTo(100);
    for (int second = 1; second < 30; second++) {
      shared.react(EMPTY, SECONDS.toNanos(second));
    }
    assertThat(shared.budget().bound().effective()).isEqualTo(1600);
  }

  @Test
  void aBadMultiplierChangesNothing() {
    var shared = new SharedBudget(3200, Runnable::run);
    assertThatIllegalArgumentException().isThrownBy(() -> shared.setMultiplier(Float.NaN));
    assertThat(shared.multiplier()).isEqualTo(1);
  }

  @Test
  void onlyAChangeGivesWorkAndOnlyTheExecutorDoesIt() {
    Queue<Runnable> tasks = new ArrayDeque<>();
    var shared = new SharedBudget(3200, tasks::add);
    shared.react(EMPTY, 0);
    assertThat(tasks).isEmpty();
    shared.react(FULL, 1);
    assertThat(shared.budget().bound().effective()).isEqualTo(3200);
    tasks.remove().run();
    assertThat(shared.budget().bound().effective()).isEqualTo(200);
  }

  @Test
  void theCollectorsHoldTheGuardUntilItIsClosed() throws InterruptedException {
    var shared = new WeakReference<>(guardedBudget());
    System.gc();
    shared.get().close();
    // A notification that is being delivered may hold it for a moment longer.
    for (int attempt = 0; attempt < 50 && !shared.refersTo(null); attempt++) {
      Thread.sleep(10);
      System.gc();
    }
    assertThat(shared.get()).isNull();
  }

  private static SharedBudget guardedBudget() {
    var shared = new SharedBudget(3200, Runnable::run);
    shared.guard();
    return shared;
  }
}
