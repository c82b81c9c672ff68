package dev.larder.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadBufferTest {
  private static final int CAPACITY = 16;

  private final ReadBuffer buffer = new ReadBuffer();
  private final LruPolicy policy = new LruPolicy();
  private int unsampledBatch;

  @BeforeEach
  void measureABatch() {
    policy.resize(CAPACITY, new int[0]);
    policy.add(1);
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
    buffer.replay(policy, CAPACITY);
    assertThat(hitsUntilReplay()).isEqualTo(unsampledBatch);
  }

  /** Two readers are both told that a replay is due, and both carry it out. */
  private void meetAnotherReader() {
    hitsUntilReplay();
    buffer.replayDue(policy, CAPACITY);
  }

  private int hitsUntilReplay() {
    int hits = 1;
    while (!buffer.record(1)) {
      hits++;
    }
    buffer.replayDue(policy, CAPACITY);
    return hits;
  }
}
