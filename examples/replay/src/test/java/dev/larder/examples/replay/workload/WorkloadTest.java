package dev.larder.examples.replay.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WorkloadTest {
  @ParameterizedTest
  @EnumSource
  void isRepeatableAndNeitherFitsASmallCacheNorDefeatsALargeOne(Workload workload) {
    long[] keys = LongStream.generate(workload.keys(7)).limit(50_000).toArray();
    assertThat(LongStream.generate(workload.keys(7)).limit(50_000).toArray()).isEqualTo(keys);
    assertThat(LongStream.of(keys).distinct().count()).isBetween(8_000L, 40_000L);
  }
}
