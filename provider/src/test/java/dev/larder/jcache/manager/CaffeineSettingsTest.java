package dev.larder.jcache.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.core.EvictionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the comparison with the real Caffeine, in the stress module, cannot tell. */
public class CaffeineSettingsTest extends ApplicationFixture {
  private static final String SPEC = "spring.cache.caffeine.spec";
  private static final List<Object> CREATED = new CopyOnWriteArrayList<>();

  /** Named in a file. */
  public static final class Echo
      implements CacheLoader<Object, Object>, CacheEntryCreatedListener<Object, Object> {
    @Override
    public Object load(Object key) {
      return key;
    }

    @Override
    public Map<Object, Object> loadAll(Iterable<?> keys) {
      return Map.of();
    }

    @Override
    public void onCreated(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(event -> CREATED.add(event.getKey()));
    }
  }

  @Test
  void applicationConfIsFoundUnnamedWithItsIncludesAndOverrides() {
    write("reference.conf", "caffeine.jcache.default.policy.maximum.size = 5");
    write("caches.conf", "caffeine.jcache { a {}, b = ${caffeine.jcache.default} {} }");
    write("application.conf", "include \"caches\"\nakka.name = ${from.another.library}");
    System.setProperty("caffeine.jcache.b.policy.maximum.size", "7");
    try {
      CacheManager manager = start();
      assertThat(inForce(manager, "a").getMaxEntries()).contains(5L);
      assertThat(inForce(manager, "a").getPolicy()).contains(EvictionPolicy.ADAPTIVE);
      assertThat(inForce(manager, "b").getMaxEntries()).contains(7L);
      assertThat(logs.warnings()).isEmpty();
    } finally {
      System.clearProperty("caffeine.jcache.b.policy.maximum.size");
    }
  }

  @Test
  void theDefaultsInCaffeinesOwnJarChangeNothingUntilTheApplicationSpeaks() {
    write("com/github/benmanes/caffeine/jcache/spi/CaffeineCachingProvider.class", "");
    write("reference.conf", "caffeine.jcache.default.policy.maximum.size = null");
    try (CacheManager manager = start()) {
      manager.createCache("a", new MutableConfiguration<>());
      assertThat(inForce(manager, "a").getPolicy()).contains(EvictionPolicy.LRU);
    }
    write("application.conf", "caffeine.jcache.a {}");
    assertThat(inForce(start(), "a").getPolicy()).contains(EvictionPolicy.ADAPTIVE);
  }

  @Test
  void anApplicationConfThatIsNotAboutCaffeineIsLeftAlone() {
    write("application.conf", "include \"a\"\nbroken = {");
    assertThat(start().getCacheNames()).isEmpty();
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void everySyntaxIsRead() {
    assertThat(
            List.of(
                start("a.properties", "caffeine.jcache.a.policy.maximum.size=5\nx=1\nx.y=2"),
                start(
                    "a.json",
                    "{\"caffeine\":{\"jcache\":{\"a\":{\"policy\":{\"maximum\":{\"size\":5}}}}}}"),
                start(
                    "a.conf",
                    "caffeine.jcache.a.policy.maximum.size=9\nlarder.caches.a.max-entries=5")))
        .allSatisfy(manager -> assertThat(inForce(manager, "a").getMaxEntries()).contains(5L));
  }

  @Test
  void aNameWithDotsMayBeAPathOfObjects() {
    CacheManager manager =
        start(
            "a.conf",
            """
            caffeine.jcache {
              com.shop.Order { policy.maximum.size = 1, lines { policy.maximum.size = 2 } }
              com.shop.policy.Policy {}
            }""");
    assertThat(manager.getCacheNames())
        .containsExactly("com.shop.Order", "com.shop.Order.lines", "com.shop.policy.Policy");
    assertThat(inForce(manager, "com.shop.Order").getMaxEntries()).contains(1L);
    assertThat(inForce(manager, "com.shop.Order.lines").getMaxEntries()).contains(2L);
  }

  @Test
  void loadersAndListenersOnJCachesInterfacesWork() {
    Cache<Object, Object> cache =
        start(
                "a.conf",
                """
                caffeine.jcache.a {
                  read-through { enabled = true, loader = "%1$s" }
                  policy.refresh.after-write = 1m
                  listeners = [shop.audit]
                }
                shop.audit = ${caffeine.jcache.listeners.example} { class = "%1$s", synchronous = true }"""
                    .formatted(Echo.class.getName()))
            .getCache("a");
    assertThat(cache.get("loaded")).isEqualTo("loaded");
    cache.put("put", 1);
    assertThat(CREATED).contains("put");
    assertThat(inForce(cache).getRefreshAfter()).contains(Duration.ofMinutes(1));
  }

  @Test
  void lazyAndEagerLifetimesTogetherNeverKeepAnEntryLonger() {
    var manager =
        start(
            "a.conf",
            "caffeine.jcache.a.policy { eager-expiration.after-write = 1h, lazy-expiration.creation = 1m }");
    assertThat(inForce(manager, "a").getExpireAfterWrite()).contains(Duration.ofMinutes(1));
    assertThat(logs.warnings()).singleElement().asString().contains("may expire sooner");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          executor = shop.Pool | executor
          policy.maximum { weight = 9, weigher = shop.Scale } | policy.maximum.weight
          policy.refresh.after-write = 1m | without read-through
          maximum.size = 9 | did you mean 'policy.maximum.size'
          policy.maximum.sise = 9 | did you mean 'policy.maximum.size'
          read-through.enabled = true | without read-through.loader
          """)
  void whatHasNoEffectIsNamedInOneWarning(String setting, String named) {
    assertThat(start("a.conf", "caffeine.jcache.a {\n" + setting + "\n}").getCacheNames())
        .containsExactly("a");
    assertThat(logs.warnings()).singleElement().asString().contains("a.conf:2", named);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          policy.eager-expiration.variable = shop.Expiry | own interface
          policy.maximum.size = many | 'many'
          policy.maximum.size = ${no.such.value} | no.such.value
          policy.eager-expiration.after-write = soon | 'soon'
          read-through { enabled = true, loader = java.lang.String } | is not a javax.cache
          key-type = shop.Missing | shop.Missing
          listeners = [nowhere] | no listener at 'nowhere'
          """)
  void whatCannotWorkIsRefusedWithItsLine(String setting, String named) {
    assertThatThrownBy(() -> start("a.conf", "caffeine.jcache.a {\n" + setting + "\n}"))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("a.conf:2: ", named);
  }

  @Test
  void aSpecOfSizeZeroKeepsNothing() {
    properties.put(SPEC, "maximumSize=0,expireAfterWrite=1h");
    Cache<Object, Object> cache = create(start(), "a");
    cache.put("k", "v");
    assertThat(cache.get("k")).isNull();
  }

  @Test
  void aSpecGivesWayToAPolicyFromCodeAndSaysSo() {
    properties.put(SPEC, "expireAfterWrite=1m,softValues");
    var policy = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_DAY);
    var cache =
        start().createCache("a", new MutableConfiguration<>().setExpiryPolicyFactory(policy));
    assertThat(inForce(cache).getExpiryPolicyFactory()).isEqualTo(policy);
    assertThat(logs.warnings())
        .satisfiesExactly(
            soft -> assertThat(soft).startsWith(SPEC + ": softValues"),
            lifetime -> assertThat(lifetime).contains("'a' keeps the expiry policy"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          maximumSise=5 | did you mean 'maximumSize'
          maximumSize=5,maximumSize=6 | twice
          maximumSize | needs a value
          recordStats=true | takes no value
          expireAfterWrite=600 | with its unit
          weakKeys | by identity
          """)
  void aBadSpecIsRefused(String spec, String named) {
    properties.put(SPEC, spec);
    assertThatThrownBy(this::start).hasMessageContainingAll(SPEC, named);
  }
}
