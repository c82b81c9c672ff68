package dev.larder.stress.differential;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.stress.differential.Listener.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import javax.cache.event.EventType;

/** Holds Larder's events to those expected: the same ones, in order for each listener and key. */
final class EventMatcher {
  private final List<Heard> expected = new ArrayList<>();
  private final BlockingQueue<Heard> actual;
  private final boolean asynchronous;

  EventMatcher(BlockingQueue<Heard> actual, boolean asynchronous) {
    this.actual = actual;
    this.asynchronous = asynchronous;
  }

  /** Only expiry and the events of an asynchronous listener may come after their step. */
  void afterStep(List<Heard> events) {
    expected.addAll(events);
    while (!actual.isEmpty()) {
      match(actual.remove());
    }
    assertThat(expected)
        .as("events that are still to come")
        .allMatch(e -> e.type() == EventType.EXPIRED || (asynchronous && e.role() != Role.PASSING));
  }

  void awaitTheRest() throws InterruptedException {
    while (!expected.isEmpty()) {
      Heard event = actual.poll(1, MINUTES);
      assertThat(event).as("one of %s", expected).isNotNull();
      match(event);
    }
    assertThat(actual).as("further events").isEmpty();
  }

  private void match(Heard event) {
    Heard next =
        expected.stream()
            .filter(candidate -> candidate.role() == event.role() && candidate.key() == event.key())
            .findFirst()
            .orElse(null);
    assertThat(event).as("the next event of its key").isEqualTo(next);
    expected.remove(next);
  }
}
