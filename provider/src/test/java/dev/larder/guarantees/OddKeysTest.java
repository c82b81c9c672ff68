package dev.larder.guarantees;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Heard;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.cache.Cache;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OddKeysTest extends CacheFixture {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anArrayKeyIsWarnedOfOnceAndGoesInRemoveAll(boolean byValue) {
    LarderCache<byte[], String> cache =
        create(new LarderConfiguration<byte[], String>().setStoreByValue(byValue));
    IntStream.range(0, 10).forEach(i -> cache.put(new byte[] {1}, "v"));
    cache.removeAll();

    assertThat(cache.size()).isZero();

    assertThat(logs.warnings()).singleElement().asString().contains(cache.getName(), "byte[]");
  }

  @Test
  void removeAllEmptiesACacheWhoseKeysHaveChanged() {
    LarderCache<List<Integer>, String> cache =
        create(new LarderConfiguration<List<Integer>, String>().setStoreByValue(false));
    Heard<List<Integer>, String> listener = new Heard<List<Integer>, String>().on(cache);
    for (int i = 0; i < 10; i++) {
      List<Integer> key = new ArrayList<>(List.of(i));
      cache.put(key, "v");
      key.set(0, i % 2);
    }
    cache.removeAll();

    assertThat(cache.size()).isZero();
    assertThat(listener.events("REMOVED")).hasSize(10);
  }

  @Test
  void twoViewsOfOneEntryAreEqual() {
    LarderCache<String, byte[]> cache = create(new LarderConfiguration<>());
    cache.put("k", new byte[] {1});
    Cache.Entry<String, byte[]> view = cache.iterator().next();

    assertThat(cache.iterator().next()).isEqualTo(view).hasSameHashCodeAs(view);
    cache.put("k", new byte[] {2});
    assertThat(cache.iterator().next()).isNotEqualTo(view);
  }

  @Test
  void aReadGoesByTheClockHoweverLateTheTimerIs() {
    LarderCache<String, Integer> cache = create(plain().setExpireAfterWrite(ofHours(1)));
    cache.put("token", 1);
    assertThat(cache.get("token")).isOne();
    time.advanceSilently(ofHours(1));

    assertThat(cache.containsKey("token")).isFalse();
    assertThat(cache.get("token")).isNull();
  }
}
