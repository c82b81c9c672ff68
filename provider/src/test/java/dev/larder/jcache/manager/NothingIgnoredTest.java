package dev.larder.jcache.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.config.Setting;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.jcache.Weigher;
import dev.larder.spi.Backend;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import dev.larder.spi.LocationCheck;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A setting takes effect, or Larder says at the start that it does not, and why. */
public class NothingIgnoredTest extends ApplicationFixture {
  /** A disk level whose every directory is taken. */
  public static final class TakenDisk implements BackendFactory, LocationCheck {
    @Override
    public String name() {
      return "disk";
    }

    @Override
    public Backend open(BackendSpec spec, BackendListener listener) {
      throw new AssertionError("A check opens nothing");
    }

    @Override
    public void check(String cacheName, String location) {
      throw new CacheException(location + " of " + cacheName + " is in use");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          larder.budget = 1MB, caches.a.max-entries = 5 | did you mean 'larder.caches.a.max-entries'
          larder.budget = 1MB, create-missing = true | did you mean 'larder.create-missing'
          larder.caches.a { policy = lru, heap { max-entries = 5 } } | did you mean 'larder.caches.a.max-entries'
          larder.caches.a { policy = lru, disc.max-bytes = 2GB } | did you mean 'larder.caches.a.disk.max-bytes'
          larder.defaults.max-entries = 10,000 | 'larder.defaults.max-entries': expected a whole number
          larder.defaults { max-bytes = 1,5GB } | but found '1,5GB'
          larder { caches { a { max-entries = 5 } } | never closed
          larder.defaults.redis.uri = redis://localhost | double quotes
          larder.defaults.policy = LFU | did you mean 'adaptive'
          larder.defaults.ttl = 1m | did you mean 'larder.defaults.expire-after-write'
          larder.caches.a.b.timeToIdleSeconds = 1 | did you mean 'larder.caches.a.b.expire-after-access'
          larder.caches.a.max-size = 1 | did you mean 'larder.caches.a.max-entries'
          larder.caches.a.policy.maximum.size = 1 | did you mean 'larder.caches.a.max-entries'
          larder.caches.a.disk.size = 1 | did you mean 'larder.caches.a.disk.max-bytes'
          larder.defaults.colour = red | a cache has max-entries, max-bytes
          larder.defaults.disk.path = "${no.such.property}/a" | ${no.such.property} is neither
          """)
  void aMistakeIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> start("a.conf", text)).hasMessageContainingAll("a.conf:1: ", cause);
  }

  @Test
  void aWordFarFromAnyGetsNoGuess() {
    assertThatThrownBy(() -> start("a.conf", "larder.defaults.store-by-value = 0"))
        .hasMessageEndingWith("but found '0'");
  }

  @Test
  void yamlIsRecognisedByItsNameOrItsLook() {
    String yaml = "larder:\n  defaults:\n    max-entries: 5\n";
    assertThatThrownBy(() -> start("a.conf", yaml)).hasMessageContaining("looks like YAML");
    write("larder.yml", yaml);
    assertThatThrownBy(this::start).hasMessageContainingAll("larder.yml", "larder.conf");
  }

  @Test
  void keysThatOnlyLookLikeMistakesPass() {
    CacheManager manager =
        start(
            "a.conf",
            """
            defaults { max-entries = 5 }
            larder.caches { a = ${defaults}, "a.heap".max-entries = 6,2024 { max-entries = 7 } }""");
    assertThat(List.of("a.heap", "a", "2024"))
        .map(name -> inForce(create(manager, name)).getMaxEntries().orElseThrow())
        .containsExactly(6L, 5L, 7L);
    assertThat(logs.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a.conf | larder.caches.'a'.disk.path = '~/x'
          a.conf | larder.caches.a.disk.path = "${user.home}/x"
          a.properties | larder.caches.a.disk.path=${user.home}/x
          a.properties | larder.caches.a.disk.path=${NO_SUCH_VARIABLE:~/x}
          """)
  void quotesTildesAndPlaceholdersAreNotTakenLiterally(String file, String text) {
    assertThat(loadWithDisk(file, text).named("a").get(Setting.DISK_PATH))
        .isEqualTo(Path.of(System.getProperty("user.home"), "x"));
  }

  @Test
  void anEmptyPlaceholderMeansNone() {
    CacheManager manager =
        start(
            "a.properties",
            """
            larder.defaults.redis.uri=${NO_SUCH_VARIABLE:}
            larder.defaults.redis.timeout=1s
            larder.defaults.statistics=true
            larder.caches.a.statistics=
            larder.budget=""");
    var cache = inForce(create(manager, "a"));
    assertThat(cache.getRedisUri()).isEmpty();
    assertThat(cache.isStatisticsEnabled()).isTrue();
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void anUnrelatedSystemPropertyIsOneWarningAndAMisspeltOneIsRefused() {
    System.setProperty("larder.version", "1");
    try {
      properties.put("larder.version", "1");
      start();
      assertThat(logs.warnings()).singleElement().asString().contains("'larder.version'");
      System.setProperty("larder.budjet", "1MB");
      assertThatThrownBy(this::start).hasMessageContaining("did you mean 'larder.budget'");
    } finally {
      System.clearProperty("larder.version");
      System.clearProperty("larder.budjet");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Users, users, 1",
    "user, users, 1",
    "usres, users, 1",
    "products-by-id, productsById, 1",
    "Book, com.shop.Book, 1",
    "com.shop.Book, book, 1",
    "users.heap, users, 1",
    "shard1, shard2, 0",
    "cat, car, 0",
    "orders, users, 0",
    "Order.lines, Order, 0"
  })
  void aDescribedNameThatIsOnlySimilarIsWarnedOfOnce(String described, String created, int count) {
    properties.put("larder.caches." + described + ".max-entries", "5");
    CacheManager manager = start();
    create(manager, created).close();
    create(manager, created);
    assertThat(logs.warnings())
        .hasSize(count)
        .allMatch(warning -> warning.contains("'" + described + "'"));
  }

  @Test
  void similarNamesThatBothExistAreNoMistake() {
    properties.put("larder.caches.users.max-entries", "5");
    CacheManager manager = start();
    create(manager, "users");
    create(manager, "user");
    assertThat(logs.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          caches.a.disk.max-bytes = 1GB | disk.max-bytes has no effect without disk.path
          defaults.redis.timeout = 1s | redis.timeout has no effect without redis.uri
          caches.a.second-level-failure = bypass | without disk.path or redis.uri
          defaults.expiry-jitter = 10% | without expire-after-write or expire-after-access
          caches.a { refresh-after = 1h, expire-after-write = 1m } | entries expire after 1m
          """)
  void aSettingThatCannotTakeEffectIsWarnedOfOnce(String setting, String warning) {
    CacheManager manager = start("a.conf", "larder." + setting);
    create(manager, "a");
    create(manager, "b");
    assertThat(logs.warnings()).singleElement().asString().contains("'a'", warning);
  }

  @Test
  void aDefaultThatSomeCachesCanUseIsNoMistake() {
    CacheManager manager =
        start(
            "a.conf", "larder { defaults.stale-if-error = 1h, caches.b.expire-after-write = 1m }");
    create(manager, "a");
    assertThat(inForce(create(manager, "b")).getStaleIfError()).contains(Duration.ofHours(1));
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void aBoundThatHoldsNoEntryIsRefusedUnlessTheUnitsAreAWeighers() {
    CacheManager manager = start("a.conf", "larder.caches.a.max-bytes = 64");
    assertThatThrownBy(() -> create(manager, "a"))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'a'", "64MB");
    Weigher<Object, Object> one = (key, value) -> 1;
    var weighed =
        manager.createCache("a", new LarderConfiguration<>().setWeigherFactory(() -> one));
    assertThat(inForce(weighed).getMaxBytes()).contains(64L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          application.conf | a = 1\\nlarder { budget = 1MB } | larder.conf
          application.properties | a=1\\nlarder.defaults.max-entries=5 | starter
          application.yml | a: 1\\nlarder:\\n  budget: 1MB | starter
          application.properties | a=1\\nspring.cache.caffeine.spec=maximumSize=5 | starter
          application.yml | spring.cache:\\n  caffeine:\\n    spec: maximumSize=5 | starter
          larder.conf | larder.budget = 1MB\\nusers { max-entries = 5 } | outside 'larder'
          """)
  void settingsThatNothingReadsAreWarnedOf(String file, String text, String remedy) {
    write(file, text.replace("\\n", "\n"));
    start();
    assertThat(logs.warnings()).singleElement().asString().contains(file + ":2", remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "larder.defaults.disk.path, d, larder-disk",
    "larder.caches.a.redis.uri, redis://127.0.0.1, larder-redis",
    "larder.caches.a*.disk.path, d, larder-disk"
  })
  void aMissingJarStopsTheStart(String key, String value, String artifact) {
    properties.put(key, value);
    assertThatThrownBy(this::start).hasMessageContainingAll(key, "dev.larder:" + artifact);
  }

  @Test
  void aMissingCodecStopsTheStartOfAManagerThatCreatesCachesOnDemand() {
    properties.put("larder.create-missing", "true");
    properties.put("larder.defaults.value-codec", "shop.Json");
    assertThatThrownBy(this::start)
        .hasMessageContainingAll("larder.defaults.value-codec", "shop.Json");
  }

  @ParameterizedTest
  @CsvSource({"larder.create-missing", "larder.on-demand"})
  void aDirectoryInUseStopsTheStartOfAManagerThatCreatesCachesOnDemand(String onDemand) {
    write("META-INF/services/dev.larder.spi.BackendFactory", TakenDisk.class.getName());
    properties.put("larder.caches.a.disk.path", "d");
    assertThat(start().getCacheNames()).isEmpty();
    properties.put(onDemand, "true");
    assertThatThrownBy(this::start).hasMessage("d of a is in use");
  }
}
