package dev.larder.core.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.LruCache;
import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Logs;
import dev.larder.testing.Managers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.CacheManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Values that are too heavy to keep, or that become so. */
class HeavyValuesTest {
  private static final int BUDGET = 1 << 20;

  private final CacheManager manager = Managers.open("larder.budget=" + BUDGET);
  private final Logs logs = new Logs();

  @AfterEach
  void close() {
    logs.close();
    manager.close();
  }

  /** Counts its copies, which serialization has to ask it for. */
  private static final class Report implements Serializable {
    final transient AtomicInteger copies = new AtomicInteger();

    @SuppressWarnings("UnusedVariable") // It is there to take up memory.
    byte[] body;

    Report(int bytes) {
      body = new byte[bytes];
    }

    private Object writeReplace() {
      copies.incrementAndGet();
      return this;
    }
  }

  @Test
  void aValueThatIsPlainlyTooLargeIsNotCopiedAndTheCacheSaysSoOnce() {
    var cache = create("reports", new LarderConfiguration<>());
    Report small = new Report(100);
    Report large = new Report(BUDGET + 1);
    cache.put(0, small);
    cache.put(1, small);
    for (int key = 1; key < 20; key++) {
      cache.put(key, large);
    }
    assertThat(small.copies).hasPositiveValue();
    assertThat(large.copies).hasValue(0);
    assertThat(cache.size()).isEqualTo(1);
    assertThat(cache.get(1)).isNull();
    assertThat(cache.get(2, key -> large)).isSameAs(large);
    assertThat(logs.warnings()).singleElement().asString().contains("'reports'", "1024 KB");
  }

  @Test
  void aWeigherHasTheLastWordOnWhatIsTooLarge() {
    var cache =
        create(
            "weighed",
            new LarderConfiguration<Integer, Object>()
                .setWeigherFactory(() -> (key, value) -> key));
    byte[] large = new byte[BUDGET + 1];
    cache.put(1, large);
    cache.put(BUDGET + 1, large);
    assertThat(cache.get(1)).isNotNull().isNotSameAs(large);
    assertThat(cache.size()).isEqualTo(1);
  }

  @Test
  void valuesThatGrowAreWeighedAgainAtTheirOwnCachesCost() {
    var byReference = new LarderConfiguration<Integer, Object>();
    byReference.setStoreByValue(false);
    var neighbour = create("neighbour", byReference);
    var pages = create("pages", byReference);
    for (int key = 0; key < 500; key++) {
      neighbour.put(key, "value");
    }
    for (int key = 0; key < 2000; key++) {
      Report page = new Report(0);
      pages.put(key, page);
      page.body = new byte[20_000];
    }
    assertThat(pages.bytes() / pages.size()).isGreaterThan(5000);
    assertThat(logs.warnings()).singleElement().asString().contains("'pages'", "estimates");
    assertThat(neighbour.size()).isEqualTo(500);
  }

  @Test
  void aCacheWithoutAManagerWeighsAgainToo() {
    LruCache<Integer, List<Object>> cache = LruCache.builder().maxBytes(8 * BUDGET).build();
    for (int key = 0; key < 10_000; key++) {
      List<Object> value = new ArrayList<>();
      cache.put(key, value);
      value.add(new byte[10_000]);
    }
    assertThat(cache.snapshot().size() * 10_000).isBetween(4 * BUDGET, 16 * BUDGET);
  }

  @SuppressWarnings("unchecked")
  private LarderCache<Integer, Object> create(
      String name, LarderConfiguration<Integer, Object> configuration) {
    return manager.createCache(name, configuration).unwrap(LarderCache.class);
  }
}
