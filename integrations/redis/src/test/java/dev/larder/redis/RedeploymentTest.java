package dev.larder.redis;

import static dev.larder.redis.SharedCacheContract.numbers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import io.lettuce.core.ScanIterator;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.cache.Cache;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two releases of an application on one Redis. */
@ExtendWith(NeedsRedis.class)
class RedeploymentTest {
  private final RedisServer server = new RedisServer();

  @TempDir Path directory;

  @AfterEach
  void stopRedis() {
    server.close();
  }

  @Test
  void removeAllTakesTheEntriesOfAKeyClassThatHasSinceGainedAField() throws Exception {
    try (URLClassLoader before = release("before", "int id");
        URLClassLoader after = release("after", "int id, boolean archived");
        Node old = new Node(before, server.uri());
        Node current = new Node(after, server.uri())) {
      Object key = before.loadClass("Key").getConstructor(int.class).newInstance(1);
      Cache<Object, String> cache = old.cache("c");
      cache.put(key, "v");

      current.cache("c").removeAll();

      assertThat(server.commands().dbsize()).isZero();
      Eventually.holds(() -> cache.get(key) == null);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"off", "10h"})
  void aLifetimeThatIsAddedOrShortenedReachesWhatIsStored(String former) {
    try (Node old = new Node(server.uri(), "expire-after-write=" + former)) {
      old.<Integer, Integer>cache("c").putAll(numbers(100));
    }

    try (Node current = new Node(server.uri(), "expire-after-write=1h")) {
      assertThat(current.cache("c").get(1)).isEqualTo(1);

      Eventually.holds(
          () ->
              ScanIterator.scan(server.commands()).stream()
                      .map(server.commands()::pttl)
                      .filter(left -> left > 0 && left <= 3_600_000)
                      .count()
                  == 100);
    }
  }

  private URLClassLoader release(String name, String components) throws IOException {
    Path source = Files.createDirectory(directory.resolve(name)).resolve("Key.java");
    Files.writeString(
        source, "public record Key(" + components + ") implements java.io.Serializable {}");
    assertThat(
            ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", "" + source))
        .isZero();
    return new URLClassLoader(
        new URL[] {source.getParent().toUri().toURL()}, getClass().getClassLoader());
  }
}
