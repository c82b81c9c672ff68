package dev.larder.stress.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.stress.redis.History.Gap;
import dev.larder.stress.redis.History.Read;
import dev.larder.stress.redis.History.Write;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that the fault test's rules can fail, and where they draw the line. */
class HistoryTest {
  private static final long BOUND = 10;

  @ParameterizedTest(name = "{3}")
  @CsvSource({
    "1, 111, true, a replaced value within the bound",
    "1, 112, false, a replaced value past the bound",
    "0, 150, false, a lost put",
    "4, 150, false, a value from the future",
    "9, 150, false, a value that nobody wrote",
    "2, 250, true, the value before a put that threw",
    "3, 250, true, the value of a put that threw",
    "2, 350, true, the value before a put that a failover may lose",
    "4, 450, false, a removed value",
    "0, 450, true, a removal",
  })
  void judges(long version, long time, boolean allowed, String reading) {
    History history = new History();
    history.writes.add(new Write("k", 1, false, 0, 1, true));
    history.writes.add(new Write("k", 2, false, 100, 101, true));
    history.writes.add(new Write("k", 3, false, 200, 201, false));
    history.writes.add(new Write("k", 4, false, 300, 301, true));
    history.writes.add(new Write("k", 5, true, 400, 401, true));
    history.gaps.add(new Gap(290, 310));
    history.reads.add(new Read("k", version, time, time + 1, 0));

    assertThat(history.violations(BOUND)).as(reading).hasSize(allowed ? 0 : 1);
  }
}
