package dev.larder.core;

import static dev.larder.core.RecordingCache.removal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random operations give the same results, victims and order as an access-ordered map. */
class LruCacheModelTest {
  @ParameterizedTest
  @CsvSource({
    // seed, keys, bound, heaviest value (1 means all weigh 1), reads between other operations
    "1, 8, 4, 1, 1",
    "2, 40, 30, 12, 1",
    "3, 12, 10, 14, 2",
    "4, 3000, 1000, 1, 1",
    "5, 3000, 4000, 6, 2",
    "6, 300, 200, 1, 400",
    "7, 300, 600, 5, 400"
  })
  void behavesLikeTheModel(long seed, int keys, long bound, int heaviest, int reads) {
    SplittableRandom random = new SplittableRandom(seed);
    RecordingCache cache = new RecordingCache(bound);
    Model model = new Model(bound);
    for (int step = 0; step < 40_000 / (1 + reads / 10); step++) {
      for (int i = random.nextInt(reads + 1); i > 0; i--) {
        String key = "k" + random.nextInt(keys);
        assertEquals(model.entries.get(key), cache.get(key));
      }
      String key = "k" + random.nextInt(keys);
      int choice = random.nextInt(3000);
      if (choice < 2500) {
        String letter = String.valueOf((char) ('a' + random.nextInt(26)));
        String value = letter.repeat(heaviest == 1 ? 1 : random.nextInt(heaviest + 1));
        assertEquals(model.put(key, value), cache.put(key, value));
      } else if (choice < 2990) {
        assertEquals(model.remove(key), cache.remove(key));
      } else if (choice < 2992) {
        long target = random.nextLong(-1, bound);
        model.trim(target);
        cache.trimToSize(target);
      } else if (choice < 2994) {
        model.bound = random.nextLong(1, 2 * bound);
        model.trim(model.bound);
        cache.resize(model.bound);
      } else {
        assertThat(cache.snapshot()).containsExactlyEntriesOf(new LinkedHashMap<>(model.entries));
      }
      assertEquals(model.removals, cache.removals);
      assertEquals(model.size, cache.size());
      model.removals.clear();
      cache.removals.clear();
    }
    assertThat(cache.evictionCount()).isPositive().isEqualTo(model.evictions);
  }

  private static final class Model {
    final Map<String, String> entries = new LinkedHashMap<>(16, 0.75f, true);
    final List<String> removals = new ArrayList<>();
    long bound;
    long size;
    long evictions;

    Model(long bound) {
      this.bound = bound;
    }

    String put(String key, String value) {
      String old = take(key, false, value);
      entries.put(key, value);
      size += value.length();
      if (value.length() > bound) {
        take(key, true, null);
      }
      trim(bound);
      return old;
    }

    String remove(String key) {
      return take(key, false, null);
    }

    void trim(long target) {
      while (size > target && !entries.isEmpty()) {
        take(entries.keySet().iterator().next(), true, null);
      }
    }

    private String take(String key, boolean evicted, String replacement) {
      String old = entries.remove(key);
      if (old != null) {
        size -= old.length();
        evictions += evicted ? 1 : 0;
        removals.add(removal(evicted, key, old, replacement));
      }
      return old;
    }
  }
}
