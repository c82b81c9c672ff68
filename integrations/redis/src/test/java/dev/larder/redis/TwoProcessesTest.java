package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.Programs;
import dev.larder.redis.servers.RedisServer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsRedis.class)
class TwoProcessesTest {
  @Test
  void twoJvmsThatEachAddOneFiveThousandTimesEndAtTenThousand() {
    try (RedisServer server = new RedisServer();
        Node node = new Node(server.uri())) {
      List<String> counter = Programs.java(Counter.class, server.uri());

      SharedCacheContract.together(Stream.of(counter, counter), Programs::run);

      assertThat(node.cache("counter").get("n")).isEqualTo(10_000);
      assertThat(server.info("cmdstat_eval:calls")).as("with lost races").isGreaterThan(10_003);
    }
  }
}
