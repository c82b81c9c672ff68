package dev.larder.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.QuarkusUnitTest;
import jakarta.inject.Inject;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CachingDisabledTest {
  @RegisterExtension
  static final QuarkusUnitTest APPLICATION =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Counter.class))
          .overrideConfigKey("quarkus.cache.enabled", "false");

  @Inject Counter counter;
  @Inject CacheManager manager;

  @Test
  void everyCallReachesTheMethod() {
    assertThat(counter.first("k")).isEqualTo(1);
    assertThat(counter.first("k")).isEqualTo(2);
    assertThat(manager.getCacheNames()).isEmpty();
  }
}
