package dev.larder.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadBufferTest {
  private final ReadBuffer buffer = new ReadBuffer();
  private final ReadBuffer.Sink sink = (uses, count, scale) -> {};
  private int unsampledBatch;

  @BeforeEach
  void measureABatch() {
    unsampledBatch = hitsUntilReplay();
  }

  @Test
  void aLoneReaderIsNeverSampled() {
    for (int i = 0; i < 100; i++) {
      assertThat(hitsUntilReplay()).isEqualTo(unsampledBatch);
    }
  }

  @Test
  void samplingOutlastsOneCalmReplayAndEndsAfterMany() {
    meetAnotherReader();
    assertThat(hitsUntilReplay()).isGreaterThan(unsampledBatch);
    assertThat(hitsUntilReplay()).isGreaterThan(unsampledBatch);
    for (int i = 0; i < 20; i++) {
      hitsUntilReplay();
    }
    assertThat(hitsUntilReplay()).isEqualTo(unsampledBatch);
  }

  @Test
  void anInsertionThatMeetsNoReaderEndsSamplingAtOnce() {
    meetAnotherReader();
    buffer.replay(sink);
    assertThat(hitsUntilReplay()).isEqualTo(unsampledBatch);
  }

  /** Two readers are both told that a replay is due, and both carry it out. */
  private void meetAnotherReader() {
    hitsUntilReplay();
    buffer.replayDue(sink);
  }

  private int hitsUntilReplay() {
    int hits = 1;
    while (!buffer.record(1)) {
      hits++;
    }
    buffer.replayDue(sink);
    return hits;
  }
}
