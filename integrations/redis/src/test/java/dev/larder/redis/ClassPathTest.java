package dev.larder.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.Programs;
import dev.larder.redis.servers.RedisServer;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsRedis.class)
class ClassPathTest {
  @Test
  void aLibraryThatLettuceLacksIsNamedWithTheRemedy() throws IOException {
    try (RedisServer server = new RedisServer()) {
      List<String> withoutNetty =
          Programs.java(Counter.class, server.uri()).stream()
              .map(word -> word.replaceAll("netty-(?=[^/]*\\.jar)", "absent-"))
              .toList();

      Process program = new ProcessBuilder(withoutNetty).redirectErrorStream(true).start();

      assertThat(new String(program.getInputStream().readAllBytes(), UTF_8))
          .contains("CacheException: Cache 'arrivals'", "lettuce-core 6.6", "io/netty/");
    }
  }
}
