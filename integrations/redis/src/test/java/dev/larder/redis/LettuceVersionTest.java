package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.RedisClient;
import org.junit.jupiter.api.Test;

/** Makes sure that a run meant for another release of Lettuce has really got it. */
class LettuceVersionTest {
  @Test
  void isTheOneAskedFor() {
    assertThat(RedisClient.class.getProtectionDomain().getCodeSource().getLocation().getPath())
        .contains(System.getProperty("lettuce.expected"));
  }
}
