package dev.larder.quarkus.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import io.quarkus.cache.CacheResult;
import io.quarkus.qute.Engine;
import io.quarkus.qute.Template;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An application whose caches are all in Redis, with the Lettuce that this artifact brings. */
@ExtendWith(NeedsRedis.class)
class ApplicationOnRedisTest {
  private static RedisServer redis;

  @RegisterExtension
  static final QuarkusUnitTest APPLICATION =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Greetings.class))
          .overrideConfigKey("larder.defaults.redis.timeout", "30s")
          .setBeforeAllCustomizer(ApplicationOnRedisTest::startRedis)
          .setAfterAllCustomizer(() -> redis.close());

  @Singleton
  static class Greetings {
    @CacheResult(cacheName = "greetings")
    String greet(String name) {
      return "Hello " + name;
    }
  }

  @Inject Greetings greetings;
  @Inject Engine qute;

  @ConfigProperty(name = "larder.defaults.redis.uri")
  String uri;

  @Test
  void aResultReachesRedis() {
    greetings.greet("Ada");

    try (var provider = new LarderCachingProvider()) {
      var otherNode =
          provider
              .getCacheManager(URI.create("larder:other"), getClass().getClassLoader())
              .createCache(
                  "greetings",
                  new LarderConfiguration<>()
                      .setRedisUri(uri)
                      .setRedisTimeout(Duration.ofSeconds(30)));
      assertThat(otherNode.get("Ada")).isEqualTo("Hello Ada");
    }
  }

  @Test
  void qutesSectionsStayOnTheHeap() {
    Template page = qute.parse("{#cached}{n}{/cached} {n}");

    assertThat(page.data("n", 1).render()).isEqualTo("1 1");
    assertThat(page.data("n", 2).render()).isEqualTo("1 2");
  }

  private static void startRedis() {
    redis = new RedisServer();
    APPLICATION.overrideRuntimeConfigKey("larder.defaults.redis.uri", redis.uri());
  }
}
