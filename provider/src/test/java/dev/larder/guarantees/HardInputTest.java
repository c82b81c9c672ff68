package dev.larder.guarantees;

import static dev.larder.testing.Threads.inParallel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.core.EvictionPolicy;
import dev.larder.core.LruCache;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Logs;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Work is counted in comparisons of keys, not in time. */
class HardInputTest extends CacheFixture {
  private static final int MANY = 100_000;

  private final AtomicLong comparisons = new AtomicLong();

  @ParameterizedTest
  @EnumSource(EvictionPolicy.class)
  void comparableKeysWithOneHashCodeCostLogarithmicTime(EvictionPolicy policy) {
    LarderCache<Object, Integer> cache = byReference(policy);

    IntStream.range(0, MANY).forEach(id -> cache.put(new Ordered(id), id));
    assertThat(IntStream.range(0, MANY).filter(id -> cache.get(new Ordered(id)) == id).count())
        .isEqualTo(MANY);
    cache.setMaxEntries(10);

    assertThat(contents(cache).size()).isEqualTo(10);
    assertThat(comparisons.get()).isLessThan(500L * MANY);
  }

  @Test
  void unorderedKeysWithOneHashCodeEvictEachOtherPastALimit() {
    LarderCache<Object, Integer> cache = byReference(EvictionPolicy.LRU);
    cache.put("another hash code", -1);

    try (Logs logs = new Logs()) {
      IntStream.range(0, 5000).forEach(id -> cache.put(new Unordered(id), id));
      assertThat(logs.warnings())
          .singleElement()
          .asString()
          .contains("'" + cache.getName() + "'", "hash code", Unordered.class.getName());
    }

    assertThat(cache.size()).isBetween(4096L, 4200L);
    assertThat(cache.get(new Unordered(100))).isNull();
    assertThat(cache.get(new Unordered(4999))).isEqualTo(4999);
    assertThat(cache.get("another hash code")).isEqualTo(-1);
    cache.removeAll();
    assertThat(cache.size()).isZero();
  }

  @Test
  void boundedCacheTakesAnyNumberOfUnorderedKeysWithOneHashCode() {
    LruCache<Object, Integer> cache = new LruCache<>(50);

    IntStream.range(0, MANY).forEach(id -> cache.put(new Unordered(id), id));

    assertThat(cache.snapshot().values())
        .containsExactlyElementsOf(IntStream.range(MANY - 50, MANY).boxed().toList());
    assertThat(comparisons.get()).isLessThan(500L * MANY);
  }

  @Test
  void keysOfSeveralClassesWithOneHashCodeAreAllFound() {
    LruCache<Object, Integer> cache = new LruCache<>(MANY);
    IntFunction<Object> keyOf =
        id ->
            switch (id % 3) {
              case 0 -> new Ordered(id);
              case 1 -> new Unordered(id);
              default -> Long.valueOf((long) id << Integer.SIZE | id);
            };

    IntStream.range(0, 1500).forEach(id -> cache.put(keyOf.apply(id), id));

    assertThat(IntStream.range(0, 1500).filter(id -> cache.get(keyOf.apply(id)) == null).count())
        .isZero();
  }

  @Test
  void equalKeysOfTwoClassesWithOneHashCodeAreOneKeyEvenInARace() {
    LarderCache<Object, Integer> cache = byReference(EvictionPolicy.LRU);

    inParallel(
        4,
        thread -> {
          for (int id = 0; id < 1000; id++) {
            increment(cache, thread % 2 == 0 ? new Ordered(id) : new Unordered(id));
          }
        });

    assertThat(contents(cache).values()).hasSize(1000).containsOnly(4);
  }

  @Test
  void comparableKeysWithOneHashCodeAreNeverRefusedInARace() {
    LruCache<Long, Integer> cache = new LruCache<>(MANY / 5);

    inParallel(
        8,
        thread -> {
          for (long id = thread; id < MANY; id += 8) {
            cache.put(id << Integer.SIZE | id, thread);
          }
        });

    assertThat(cache.snapshot().size()).isEqualTo(MANY / 5);
  }

  @Test
  void valueNestedVeryDeepIsWeighedInFullByReference() {
    LarderCache<String, Link> cache =
        create(new MutableConfiguration<String, Link>().setStoreByValue(false));
    Link chain = chain(Link::new);

    cache.put("a", chain);

    assertThat(cache.get("a")).isSameAs(chain);
    assertThat(cache.bytes()).isBetween(16L * MANY, 33L * MANY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"objects", "lists", "arrays"})
  void valueNestedVeryDeepIsCopiedInFullByValue(String kind) {
    Cache<String, Object> cache = create(new MutableConfiguration<>());
    Object original = kind.equals("objects") ? chain(Link::new) : null;
    for (int depth = 0; depth < MANY && !kind.equals("objects"); depth++) {
      Object[] level = {original};
      original = kind.equals("lists") ? new ArrayList<>(Arrays.asList(level)) : level;
    }

    cache.put("a", original);

    int levelsCopied = 0;
    for (Object copy = cache.get("a"); copy != null; copy = inside(copy)) {
      levelsCopied += copy == original ? 0 : 1;
      original = inside(original);
    }
    assertThat(levelsCopied).isEqualTo(MANY);
  }

  @Test
  void valueNestedTooDeepForItsOwnSerializationIsRefusedAndTheOldOneStays() {
    Cache<String, Object> cache = create(new MutableConfiguration<>());
    Link deep = chain(SelfWritingLink::new);
    cache.put("a", "old");

    assertThatThrownBy(() -> cache.put("a", deep))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(cache.getName(), "nested too deeply", "store-by-value");

    assertThat(cache.get("a")).isEqualTo("old");
    assertFree(cache, List.of("a"));
  }

  private LarderCache<Object, Integer> byReference(EvictionPolicy policy) {
    return create(
        new LarderConfiguration<Object, Integer>()
            .setStoreByValue(false)
            .setPolicy(policy)
            .setMaxEntries(MANY));
  }

  private static Object inside(Object level) {
    if (level instanceof Link link) {
      return link.next;
    }
    return level instanceof List<?> list ? list.get(0) : ((Object[]) level)[0];
  }

  private static Link chain(Supplier<Link> links) {
    Link head = null;
    for (int depth = 0; depth < MANY; depth++) {
      Link link = links.get();
      link.next = head;
      head = link;
    }
    return head;
  }

  static class Link implements Serializable {
    Link next;
  }

  static final class SelfWritingLink extends Link {
    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
    }
  }

  private class Unordered {
    final int id;

    Unordered(int id) {
      this.id = id;
    }

    @Override
    public final int hashCode() {
      return 0;
    }

    @Override
    public final boolean equals(Object other) {
      comparisons.setPlain(comparisons.getPlain() + 1);
      return other instanceof Unordered key && key.id == id;
    }
  }

  private final class Ordered extends Unordered implements Comparable<Ordered> {
    Ordered(int id) {
      super(id);
    }

    @Override
    public int compareTo(Ordered other) {
      comparisons.setPlain(comparisons.getPlain() + 1);
      return Integer.compare(id, other.id);
    }
  }
}
