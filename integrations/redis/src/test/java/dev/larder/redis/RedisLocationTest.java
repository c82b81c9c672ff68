package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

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
    assertThat(location.usesTls()).isTrue();
    assertThat(location.database()).isEqualTo(4);
    assertThat(location.hasSentinels()).isFalse();
  }

  @Test
  void readsSentinelsAndBothLogins() {
    RedisLocation location =
        RedisLocation.parse(
            "redis-sentinel://u:p#@?@a,b:5000/2?sentinel-user=s&sentinel-password=x#%40#my.master");

    assertThat(location.seeds()).map(Address::toString).containsExactly("a:26379", "b:5000");
    assertThat(location.masterName()).isEqualTo("my.master");
    assertThat(location.database()).isEqualTo(2);
    assertThat(location.credentials()).isEqualTo(new Credentials("u", "p#@?"));
    assertThat(location.sentinelCredentials()).isEqualTo(new Credentials("s", "x#@"));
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
          redis-sentinel://:sesame@host          | end in #master
          redis://:sesame@host#master            | scheme redis-sentinel
          redis-sentinel://h?sentinel-password=a@sesame#m | %40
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
