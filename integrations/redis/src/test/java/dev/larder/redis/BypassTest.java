package dev.larder.redis;

import static dev.larder.redis.SharedCacheContract.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A node with {@code second-level-failure = bypass} whose server comes back with its old values.
 */
@ExtendWith(NeedsRedis.class)
class BypassTest {
  private final RedisServer server = new RedisServer();
  private final Node node = new Node(server.uri(), "second-level-failure=bypass");
  private final Cache<Integer, Integer> cache = node.cache("c");

  @BeforeEach
  void fill() {
    cache.putAll(numbers(5));
    server.commands().save();
  }

  @AfterEach
  void stop() {
    node.close();
    server.close();
  }

  @Test
  void callsGoOnAndWhatTheyChangedIsGoneAfterwards() {
    server.kill();

    cache.put(0, -1);
    cache.remove(1);
    cache.removeAll(Set.of(2));
    assertThat(cache.get(3)).isNull();
    assertThatThrownBy(() -> cache.putIfAbsent(9, 9)).isInstanceOf(CacheException.class);

    server.start();
    Eventually.holds(() -> cache.get(4) != null);
    assertThat(cache.getAll(numbers(5).keySet())).isEqualTo(Map.of(3, 3, 4, 4));
    assertThat(server.commands().dbsize()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClearOrTooManyChangesEmptyTheCacheAfterwards(boolean clears) {
    server.kill();

    if (clears) {
      cache.clear();
    } else {
      IntStream.range(100, 10_200).forEach(key -> cache.put(key, key));
    }

    server.start();
    Eventually.holds(() -> cache.putIfAbsent(-1, -1));
    assertThat(cache.getAll(numbers(5).keySet())).isEmpty();
  }

  @Test
  void aPutThatAFullServerRefusesTakesTheOldValueWithIt() {
    server.commands().configSet("maxmemory", "1");

    cache.put(0, -1);

    Eventually.holds(() -> cache.get(4) != null);
    assertThat(cache.get(0)).isNull();
  }
}
