package dev.larder.core.memory.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.testing.Logs;
import dev.larder.testing.Managers;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An object that entries share counts at most once, and is not free without limit. */
class SharedObjectsTest {
  private static final int KB = 1 << 10;
  private static final int BUDGET = 4096 * KB;
  private static final int SMALL_ENTRY = 250;

  @SuppressWarnings("ArrayRecordComponent") // Only weighed, never compared.
  record Catalogue(byte[] tables) {
    Catalogue(int bytes) {
      this(new byte[bytes]);
    }
  }

  record Product(int id, Catalogue catalogue) {}

  private final CacheManager manager = Managers.open("larder.budget=" + BUDGET);
  private final LarderCache<Integer, Object> cache = create("products");
  private final Logs logs = new Logs();

  @AfterEach
  void close() {
    logs.close();
    manager.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {KB, 200 * KB, BUDGET * 9 / 10, BUDGET * 5 / 4})
  void smallValuesThatReferToOneObjectAreAllKept(int bytes) {
    var neighbour = fill(create("neighbour"), 0, 5000, i -> "value " + i);
    Catalogue shared = new Catalogue(bytes);
    fill(cache, 0, 1000, i -> new Product(i, shared));
    assertThat(cache.size()).isEqualTo(1000);
    assertThat(cache.bytes()).isLessThan(1000 * SMALL_ENTRY);
    assertThat(neighbour.size()).isEqualTo(5000);
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void anObjectThatTurnsUpInAnOldCacheIsNoticedToo() {
    fill(cache, 0, 1000, i -> new Product(i, new Catalogue(10)));
    Catalogue shared = new Catalogue(100 * KB);
    fill(cache, 1000, 2000, i -> new Product(i, shared));
    assertThat(cache.bytes()).isLessThan(2000 * SMALL_ENTRY);
  }

  @Test
  void severalSharedObjectsInTurnAreAllFree() {
    List<Catalogue> tenants =
        IntStream.range(0, 20).mapToObj(i -> new Catalogue(150 * KB)).toList();
    fill(cache, 0, 10_000, i -> new Product(i, tenants.get(i % 20)));
    assertThat(cache.size()).isEqualTo(10_000);
    assertThat(cache.bytes()).isLessThan(10_000 * SMALL_ENTRY);
  }

  @Test
  void aValueUnderSeveralKeysCountsOnce() {
    for (int i = 0; i < 20; i++) {
      byte[] value = new byte[100 * KB];
      fill(cache, 3 * i, 3 * i + 3, key -> value);
    }
    assertThat(cache.bytes()).isBetween(2000L * KB, 2020L * KB);
  }

  @Test
  void aValueThatIsPutAgainUnderItsOwnKeyStaysCharged() {
    Product product = new Product(1, new Catalogue(100 * KB));
    IntStream.range(0, 100).forEach(i -> cache.put(1000, product));
    assertThat(cache.bytes()).isGreaterThan(100 * KB);
  }

  @ParameterizedTest
  @CsvSource({"2, 100", "4, 100", "10, 100", "40, 100", "3, 900", "20, 900", "2, 2500", "30, 2"})
  void manyParentsThatEachHaveAFewEntriesKeepToTheBudget(int entriesEach, int kilobytes) {
    int parents = Math.min(1500, 10 * BUDGET / (kilobytes * KB));
    for (int first = 0; first < parents * entriesEach; first += entriesEach) {
      Catalogue parent = new Catalogue(kilobytes * KB);
      fill(cache, first, first + entriesEach, i -> new Product(i, parent));
    }
    long retained = parentBytes() + cache.size() * 110;
    assertThat(retained).isBetween(BUDGET / 2L, BUDGET * 3L / 2 + (long) kilobytes * KB);
  }

  @Test
  void aParentIsPaidForAgainWhenItsPayerLeaves() {
    for (int first = 0; first < 2000; first += 4) {
      Catalogue parent = new Catalogue(100 * KB);
      fill(cache, first, first + 4, i -> new Product(i, parent));
      cache.remove(first);
    }
    assertThat(parentBytes()).isBetween(BUDGET / 2L, BUDGET * 3L / 2);
  }

  @Test
  void childrenThatKnowTheirSiblingsPayForTheFamilyOnce() {
    List<Object> family = new ArrayList<>();
    IntStream.range(0, 200).forEach(i -> family.add(new Object[] {family, new byte[KB]}));
    fill(cache, 0, 5, family::get);
    assertThat(cache.bytes()).isBetween(200L * KB, 230L * KB);
  }

  @Test
  void valuesThatOwnSomethingTooLargeAreNotKept() {
    fill(cache, 0, 5, i -> new Product(i, new Catalogue(BUDGET + 1)));
    byte[] one = new byte[BUDGET + 1];
    fill(cache, 5, 25, i -> one);
    assertThat(cache.size()).isZero();
    assertThat(logs.warnings()).singleElement().asString().contains("'products'", "heavier");
  }

  @Test
  void whatIsRememberedOfEntriesKeepsNoneOfThemAlive() {
    var shared = new WeakReference<>(fillWithOneCatalogue());
    cache.clear();
    System.gc();
    assertThat(shared.refersTo(null)).isTrue();
  }

  private Catalogue fillWithOneCatalogue() {
    Catalogue shared = new Catalogue(100 * KB);
    fill(cache, 1000, 1100, i -> new Product(i, shared));
    return shared;
  }

  private long parentBytes() {
    Set<Catalogue> parents = Collections.newSetFromMap(new IdentityHashMap<>());
    cache.forEach(entry -> parents.add(((Product) entry.getValue()).catalogue()));
    return parents.stream().mapToLong(parent -> parent.tables().length).sum();
  }

  @SuppressWarnings("unchecked")
  private LarderCache<Integer, Object> create(String name) {
    var configuration = new LarderConfiguration<Integer, Object>();
    configuration.setStoreByValue(false);
    return manager.createCache(name, configuration).unwrap(LarderCache.class);
  }

  private static LarderCache<Integer, Object> fill(
      LarderCache<Integer, Object> cache, int from, int to, IntFunction<Object> values) {
    IntStream.range(from, to).forEach(key -> cache.put(key, values.apply(key)));
    return cache;
  }
}
