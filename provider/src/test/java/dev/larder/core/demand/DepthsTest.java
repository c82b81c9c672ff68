package dev.larder.core.demand;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DepthsTest {
  private static final int ENTRIES = 2_000;
  private static final int WEIGHT = 10;

  private final Depths depths = new Depths();
  private final int[] stamps = new int[ENTRIES];

  DepthsTest() {
    for (int entry = 0; entry < ENTRIES; entry++) {
      stamps[entry] = depths.push(WEIGHT, entry);
    }
  }

  @Test
  void theGreatestDepthOfALoopIsExact() {
    var seen = IntStream.range(0, 3 * ENTRIES).mapToLong(i -> use(i % ENTRIES)).summaryStatistics();
    assertThat(seen.getMax()).isEqualTo(ENTRIES * WEIGHT);
    assertThat(seen.getMin()).isGreaterThan(ENTRIES * WEIGHT * 98 / 100);
  }

  @Test
  void otherDepthsAreOffByALayerAtMost() {
    SplittableRandom random = new SplittableRandom(1);
    List<Integer> newestFirst = new ArrayList<>();
    for (int entry = ENTRIES - 1; entry >= 0; entry--) {
      newestFirst.add(entry);
    }
    for (int i = 0; i < 20_000; i++) {
      int above = random.nextInt(1 + random.nextInt(ENTRIES));
      int entry = newestFirst.remove(above);
      newestFirst.add(0, entry);
      assertThat(use(entry) / WEIGHT).isBetween(above - 50L, above + above / 20 + 50L);
    }
  }

  @Test
  void layersOutOfReachAreForgotten() {
    depths.limit(1, ENTRIES * WEIGHT);
    for (int i = 0; i < ENTRIES / 2; i++) {
      depths.push(WEIGHT, 0);
    }
    assertThat(depths.remembers(stamps[0])).isFalse();
    assertThat(depths.remembers(stamps[ENTRIES / 2])).isTrue();
  }

  private long use(int entry) {
    int layer = depths.layerOf(stamps[entry]);
    long depth = depths.depthOf(layer);
    stamps[entry] = depths.raise(layer, WEIGHT, 0);
    return depth;
  }
}
