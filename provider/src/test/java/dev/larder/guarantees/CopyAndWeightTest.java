package dev.larder.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.LruCache;
import dev.larder.jcache.LarderCache;
import dev.larder.testing.Heard;
import dev.larder.testing.Managers;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SuppressWarnings("JavaUtilDate") // A small value that can be changed.
class CopyAndWeightTest extends CacheFixture {
  private final Cache<String, Object> byValue = create(new MutableConfiguration<>());

  @Test
  void copyHonoursReadResolve() {
    assertThat(copyOf(new ArrayList<>(List.of(new Resolved())))).containsExactly(Resolved.ONLY);
  }

  @Test
  void copyHonoursWriteReplace() {
    assertThat(this.<Object>copyOf(new Replaced())).isEqualTo("stand-in");
  }

  @Test
  void copyHonoursReadObjectAndTransient() {
    Restored original = new Restored();
    original.secret = "secret";

    Restored copy = copyOf(original);

    assertThat(copy.secret).isNull();
    assertThat(copy.restored).isTrue();
  }

  @Test
  void copyHonoursExternalizable() {
    External original = new External();
    original.written = 1;
    original.skipped = 2;

    External copy = copyOf(original);

    assertThat(List.of(copy.written, copy.skipped)).containsExactly(1, 0);
  }

  @Test
  void copyKeepsCyclesAndSharedReferences() {
    Date shared = new Date(1);
    Object[] original = {shared, shared, null};
    original[2] = original;

    Object[] copy = copyOf(original);

    assertThat(copy[0]).isEqualTo(shared).isNotSameAs(shared).isSameAs(copy[1]);
    assertThat(copy[2] == copy).isTrue();
  }

  @Test
  void noOperationSharesAKeyOrAValueWithItsCaller() {
    Cache<Date, Date> dates = create(new MutableConfiguration<>());
    new Heard<Date, Date>().on(dates).reacting(change -> spoil(change.key(), change.value()));
    Date key = new Date(1);
    Date value = new Date(2);

    dates.put(key, value);
    spoil(key, value, dates.get(new Date(1)));
    dates.forEach(entry -> spoil(entry.getKey(), entry.getValue()));
    dates.getAll(Set.of(new Date(1))).forEach(CopyAndWeightTest::spoil);
    dates.invoke(new Date(1), (entry, arguments) -> spoil(entry.getValue()));

    assertThat(contents(dates)).isEqualTo(Map.of(new Date(1), new Date(2)));
  }

  @Test
  void valueThatGrowsAfterPutLeavesTheSizeAtZeroOnceRemoved() {
    LruCache<String, List<Integer>> lru =
        new LruCache<>(10) {
          @Override
          protected int sizeOf(String key, List<Integer> value) {
            return value.size();
          }
        };
    LarderCache<String, List<Integer>> cache =
        create(new MutableConfiguration<String, List<Integer>>().setStoreByValue(false));
    List<Integer> value = new ArrayList<>(List.of(1, 2));
    lru.put("a", value);
    cache.put("a", value);
    assertThat(cache.bytes()).isPositive();

    IntStream.range(0, 100).forEach(value::add);
    lru.remove("a");
    cache.remove("a");

    assertThat(lru.size()).isZero();
    assertThat(cache.bytes()).isZero();
  }

  @Test
  void oversizedPutInLruCacheDisplacesOnlyItsOwnKey() {
    LruCache<String, Integer> lru =
        new LruCache<>(10) {
          @Override
          protected int sizeOf(String key, Integer value) {
            return value;
          }
        };
    lru.put("a", 3);
    lru.put("b", 3);

    assertThat(lru.put("a", 11)).isEqualTo(3);

    assertThat(lru.snapshot()).isEqualTo(Map.of("b", 3));
    assertThat(lru.size()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "larder.defaults.max-bytes=10, LRU",
    "larder.defaults.max-bytes=10, ADAPTIVE",
    "larder.budget=10, LRU",
    "larder.budget=10, ADAPTIVE"
  })
  void oversizedPutDisplacesOnlyItsOwnKey(String bound, EvictionPolicy policy) {
    try (CacheManager own = Managers.open(bound)) {
      LarderCache<String, Integer> cache =
          create(own, plain().setPolicy(policy).setWeigherFactory(() -> (key, value) -> value));
      cache.putAll(Map.of("a", 3, "b", 3));
      heard.on(cache);

      cache.put("a", 11);

      assertThat(contents(cache)).isEqualTo(Map.of("b", 3));
      assertThat(cache.bytes()).isEqualTo(3);
      assertThat(heard.events()).containsExactly("UPDATED a=11", "EVICTED a=11");
    }
  }

  @SuppressWarnings("unchecked")
  private <T> T copyOf(T value) {
    byValue.put("a", value);
    return (T) byValue.get("a");
  }

  private static Object spoil(Date... dates) {
    Arrays.stream(dates).forEach(date -> date.setTime(-1));
    return null;
  }

  private static final class Resolved implements Serializable {
    static final Resolved ONLY = new Resolved();

    private Object readResolve() {
      return ONLY;
    }
  }

  private static final class Replaced implements Serializable {
    private Object writeReplace() {
      return "stand-in";
    }
  }

  private static final class Restored implements Serializable {
    transient String secret;
    transient boolean restored;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      restored = true;
    }
  }

  public static final class External implements Externalizable {
    int written;
    int skipped;

    public External() {}

    @Override
    public void writeExternal(ObjectOutput out) throws IOException {
      out.writeInt(written);
    }

    @Override
    public void readExternal(ObjectInput in) throws IOException {
      written = in.readInt();
    }
  }
}
