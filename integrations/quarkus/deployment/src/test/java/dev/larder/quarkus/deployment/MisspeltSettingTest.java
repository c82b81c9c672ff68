package dev.larder.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.quarkus.test.QuarkusUnitTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MisspeltSettingTest {
  @RegisterExtension
  static final QuarkusUnitTest APPLICATION =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Counter.class))
          .overrideConfigKey("larder.caches.first.max-entires", "10")
          .assertException(
              failure -> assertThat(failure).hasMessageContainingAll("max-entires", "max-entries"));

  @Test
  void stopsTheStart() {
    fail("The application started");
  }
}
