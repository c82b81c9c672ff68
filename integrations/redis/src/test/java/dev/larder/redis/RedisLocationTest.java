package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.lettuce.core.RedisURI;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedisLocationTest {
  @Test
  void readsHostsPortsSchemeAndDatabase() {
    RedisLocation location = RedisLocation.parse(" REDISS://u:p@redis_1,[::1]:7001,b.test:7002/4 ");

    assertThat(location.seeds())
        .map(Address::toString)
        .containsExactly("redis_1:6379", "[::1]:7001", "b.test:7002");
    RedisURI uri = location.uriOf(location.seeds().get(0), Duration.ofSeconds(1));
    assertThat(uri.isSsl()).isTrue();
    assertThat(uri.getDatabase()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sesame                                 | not of the form
          http://:sesame@host                    | not of the form
          redis://user:sesame                    | not of the form
          redis://:sesame@                       | not of the form
          redis://:sesame@host,                  | not of the form
          redis://:sesame@host/one               | not of the form
          redis://:sesame@host:70000             | port
          redis://:%sesame@host                  | percent
          redis://host?password=sesame           | other than cacert
          redis://:sesame@host?cacert=pom.xml    | rediss://
          rediss://:sesame@host?cacert=sesame    | no readable file
          rediss://:sesame@host?cert=pom.xml     | both cert and key
          """)
  void refusesABadUriWithoutQuotingIt(String uri, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RedisLocation.parse(uri))
        .withMessageContainingAll("redis.uri", reason)
        .withMessageNotContaining("sesame")
        .withNoCause();
  }
}
