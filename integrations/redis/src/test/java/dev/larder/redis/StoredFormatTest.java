package dev.larder.redis;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsRedis.class)
class StoredFormatTest {
  private static final String CACHE = "shop.Order##NaturalId é";
  private static final HexFormat HEX = HexFormat.of();
  private static final Map<Object, Object> ENTRIES =
      Map.of(
          "greeting",
          "grüß dich",
          42L,
          new BigDecimal("19.99"),
          new Line("tea", 2),
          new Line("cups", 6),
          List.of("own", "lifetime"),
          true);

  record Line(String article, int count) implements Serializable {}

  private final RedisServer server = new RedisServer();
  private final Node node = new Node(server.uri());
  private final Cache<Object, Object> cache = node.cache(CACHE);

  @AfterEach
  void stop() {
    node.close();
    server.close();
  }

  @Test
  void readsWhatVersionOneWrote() throws IOException {
    for (String line : Files.readAllLines(Path.of("src/test/resources/format-1.txt"))) {
      if (!line.startsWith("#")) {
        String[] fields = line.split(" ", -1);
        server.commands().set(HEX.parseHex(fields[0]), HEX.parseHex(fields[1]));
      }
    }

    assertThat(cache.getAll(ENTRIES.keySet())).isEqualTo(ENTRIES);
    assertThat(cache).map(Cache.Entry::getKey).hasSameElementsAs(ENTRIES.keySet());
    assertThat(cache.remove(42L, new BigDecimal("19.99"))).isTrue();
  }

  @Test
  void writesWhatTheManualDescribes() {
    SharedCacheContract.extras(cache).put("k", "v", Duration.ofHours(1));

    byte[] key = server.commands().randomkey();
    assertThat(new String(key, US_ASCII)).startsWith("larder:shop.Order%23%23NaturalId%20%C3%A9#");
    assertThat(HEX.formatHex(server.commands().get(key))).matches("01.{16}a101.{32}01.*");
    assertThat(server.commands().pttl(key)).isBetween(3_500_000L, 3_600_000L);
  }

  @Test
  void aDamagedValueIsAMissThatCanBeReplaced() {
    cache.put("k", new Line("tea", 2));
    byte[] key = server.commands().randomkey();
    byte[] whole = server.commands().get(key);

    server.commands().set(key, Arrays.copyOf(whole, whole.length - 3));

    Eventually.holds(() -> cache.get("k") == null);
    assertThat(cache.putIfAbsent("k", "mine")).isTrue();
  }

  @Test
  void aValueOfAnotherVersionIsAMissThatCanBeReplacedOrRemoved() {
    cache.put("k", "v");
    byte[] key = server.commands().randomkey();
    byte[] later = server.commands().get(key);
    later[0] = 2;

    server.commands().set(key, later);
    Eventually.holds(() -> cache.get("k") == null);
    assertThat(server.commands().get(key)).isEqualTo(later);
    assertThat(cache.putIfAbsent("k", "mine")).isTrue();

    server.commands().set(key, later);
    assertThat(cache.remove("k")).isFalse();
    assertThat(server.commands().dbsize()).isZero();
  }
}
