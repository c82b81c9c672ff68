package dev.larder.stress.peers;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Policy;
import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.jcache.manager.LarderCacheManager;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.function.Function;
import java.util.logging.Logger;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Larder and the real Caffeine read the same generated files and specs, and must agree. */
public class CaffeineOracleTest {
  private static final List<String> LISTED =
      List.of("a", "com.shop.Order", "com.shop.policy.Policy");

  @TempDir Path directory;

  /** Named in the files. */
  public static final class Echo implements CacheLoader<Object, Object> {
    @Override
    public Object load(Object key) {
      return key;
    }

    @Override
    public Map<Object, Object> loadAll(Iterable<?> keys) {
      return Map.of();
    }
  }

  @Test
  void generatedFilesMeanTheSame() throws IOException {
    for (int seed = 0; seed < 60; seed++) {
      var dice = new Dice(seed);
      var conf =
          new StringBuilder("caffeine.jcache {\n" + dice.maybe("default {\n" + body(dice) + "}\n"));
      LISTED.forEach(name -> conf.append("\"" + name + "\" {\n").append(body(dice)).append("}\n"));
      assertAgree(conf + "}", CaffeineOracleTest::onCaffeine, Meaning::onLarder);
    }
  }

  @Test
  void lazyLifetimesBecomeTheSamePolicy() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      var dice = new Dice(seed);
      var conf = new StringBuilder();
      for (String name : LISTED) {
        conf.append("caffeine.jcache.\"%s\".policy.lazy-expiration {\n".formatted(name))
            .append("creation = " + dice.oneOf("5m", "300000", "2h") + "\n")
            .append(dice.maybe("update = " + dice.oneOf("5m", "null", "eternal") + "\n"))
            .append(dice.oneOf("", "access = 5m", "access = null", "access = null") + "}\n");
      }
      assertAgree(
          conf.toString(),
          CaffeineOracleTest::answersOfPolicy,
          CaffeineOracleTest::answersOfPolicy);
    }
  }

  @Test
  @SuppressWarnings("unchecked")
  void generatedSpecsMeanTheSame() {
    for (int seed = 0; seed < 60; seed++) {
      var dice = new Dice(seed);
      String spec =
          String.join(
              dice.oneOf(",", " , "),
              dice.maybe(
                  "maximumSize" + dice.oneOf("=", " = ") + dice.amount() + dice.maybe("_000")),
              dice.maybe("expireAfterWrite=" + specTime(dice)),
              dice.maybe("expireAfterAccess=" + specTime(dice)),
              dice.maybe("recordStats"));
      Policy<Object, Object> expected = Caffeine.from(spec).build().policy();
      var properties = new Properties();
      properties.put("spring.cache.caffeine.spec", spec);
      try (CacheManager larder =
          new LarderCachingProvider().getCacheManager(null, null, properties)) {
        LarderConfiguration<?, ?> actual =
            larder
                .createCache("a", new MutableConfiguration<>())
                .getConfiguration(LarderConfiguration.class);
        assertThat(
                List.of(
                    actual.getMaxEntries(),
                    actual.getExpireAfterWrite(),
                    actual.getExpireAfterAccess(),
                    actual.isStatisticsEnabled(),
                    actual.isStoreByValue()))
            .as(spec)
            .isEqualTo(
                List.of(
                    expected.eviction().map(Policy.Eviction::getMaximum),
                    expected.expireAfterWrite().map(Policy.FixedExpiration::getExpiresAfter),
                    expected.expireAfterAccess().map(Policy.FixedExpiration::getExpiresAfter),
                    expected.isRecordingStats(),
                    false));
      }
    }
  }

  @Test
  void caffeinesOwnConfigurationClassIsNotTakenInSilence() {
    List<String> warnings = new ArrayList<>();
    Logger logger = Logger.getLogger(LarderCacheManager.class.getName());
    logger.setFilter(record -> !warnings.add(record.getMessage()));
    try (CacheManager larder = new LarderCachingProvider().getCacheManager()) {
      larder.createCache("a", new CaffeineConfiguration<>().setMaximumSize(OptionalLong.of(5)));
    } finally {
      logger.setFilter(null);
    }
    assertThat(warnings).singleElement().asString().contains("'a'", "LarderConfiguration");
  }

  private void assertAgree(
      String conf,
      Function<Cache<Object, Object>, ?> onCaffeine,
      Function<Cache<Object, Object>, ?> onLarder)
      throws IOException {
    URI file = Files.writeString(Files.createTempFile(directory, "caches", ".conf"), conf).toUri();
    ClassLoader loader = getClass().getClassLoader();
    List<Object> expected;
    try (CacheManager caffeine = new CaffeineCachingProvider().getCacheManager(file, loader)) {
      expected = observe(caffeine, onCaffeine);
    }
    try (CacheManager larder = new LarderCachingProvider().getCacheManager(file, loader)) {
      assertThat(larder.getCacheNames()).as(conf).containsExactlyElementsOf(LISTED);
      assertThat(observe(larder, onLarder)).as(conf).containsExactlyElementsOf(expected);
    }
  }

  @SuppressWarnings("unchecked")
  private static List<Object> observe(
      CacheManager manager, Function<Cache<Object, Object>, ?> view) {
    List<Cache<Object, Object>> caches = new ArrayList<>();
    LISTED.forEach(name -> caches.add(manager.getCache(name)));
    caches.add(manager.createCache("other", new MutableConfiguration<>()));
    return caches.stream()
        .<Object>map(
            cache ->
                List.of(
                    cache.getName(),
                    view.apply(cache),
                    cache.getConfiguration(CompleteConfiguration.class).isStoreByValue()))
        .toList();
  }

  @SuppressWarnings("unchecked")
  private static Meaning onCaffeine(Cache<Object, Object> cache) {
    CaffeineConfiguration<?, ?> own = cache.getConfiguration(CaffeineConfiguration.class);
    return Meaning.of(
        cache,
        boxed(own.getMaximumSize()),
        Optional.empty(),
        boxed(own.getExpireAfterWrite()).map(Duration::ofNanos),
        boxed(own.getExpireAfterAccess()).map(Duration::ofNanos));
  }

  @SuppressWarnings("unchecked")
  private static List<Object> answersOfPolicy(Cache<Object, Object> cache) {
    CompleteConfiguration<?, ?> standard = cache.getConfiguration(CompleteConfiguration.class);
    ExpiryPolicy policy = standard.getExpiryPolicyFactory().create();
    return Arrays.asList(
        policy.getExpiryForCreation(), policy.getExpiryForUpdate(), policy.getExpiryForAccess());
  }

  private static Optional<Long> boxed(OptionalLong value) {
    return value.stream().boxed().findFirst();
  }

  private static String body(Dice dice) {
    return dice.maybe("key-type = java.lang.String\n")
        + dice.maybe("value-type = \"java.lang.Long\"\n")
        + dice.maybe("store-by-value.enabled = " + dice.oneOf("true", "off", "yes") + "\n")
        + dice.maybe(
            "monitoring { statistics = %s, management = %s }\n".formatted(dice.flag(), dice.flag()))
        + dice.maybe(
            "read-through { enabled = %s, loader = \"%s\" }\n"
                .formatted(dice.flag(), Echo.class.getName()))
        + dice.maybe(
            "policy.maximum.size = " + dice.oneOf("null", "" + dice.amount(), "\"12\"") + "\n")
        + dice.maybe("policy.eager-expiration.after-write = " + confTime(dice) + "\n")
        + dice.maybe("policy { eager-expiration { after-access = " + confTime(dice) + " } }\n");
  }

  private static String confTime(Dice dice) {
    return dice.oneOf(
        "null",
        dice.amount()
            + dice.oneOf("", "ns", "us", "ms", " s", "m", " minutes", "h", " days", ".5s"));
  }

  private static String specTime(Dice dice) {
    return dice.oneOf(
        "PT" + dice.amount() + "M", dice.amount() + dice.oneOf("s", "m", "M", "h", "D"));
  }
}
