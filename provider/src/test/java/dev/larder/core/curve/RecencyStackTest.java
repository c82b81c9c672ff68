package dev.larder.core.curve;

import static dev.larder.core.curve.RecencyStack.DEPTH;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecencyStackTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 300, DEPTH})
  void depthForetellsEveryHitOfAnLruCacheWithRemovals(int size) {
    Random random = new Random(size);
    RecencyStack stack = new RecencyStack();
    Set<Integer> cache = new LinkedHashSet<>();
    for (int i = 0; i < 100_000; i++) {
      int key = random.nextInt(1 + random.nextInt(4 * size + 2));
      boolean hit = cache.remove(key);
      if (random.nextInt(8) == 0) {
        stack.remove(key);
        continue;
      }
      assertThat(stack.use(key) < size).isEqualTo(hit);
      cache.add(key);
      if (cache.size() > size) {
        cache.remove(cache.iterator().next());
      }
    }
  }
}
