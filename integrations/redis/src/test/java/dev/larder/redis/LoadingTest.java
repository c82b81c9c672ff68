package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.Proxy;
import dev.larder.redis.servers.RedisServer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.integration.CacheLoaderException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Nodes that load the same keys from one source. */
@ExtendWith(NeedsRedis.class)
class LoadingTest {
  private final RedisServer server = new RedisServer();
  private final Source source = new Source();
  private final List<Node> nodes = new ArrayList<>();

  enum Invalidation {
    PUT,
    PUT_ALL,
    REMOVE,
    GET_AND_REMOVE,
    REMOVE_KEYS,
    REMOVE_ALL,
    PROCESSOR,
    CLEAR;

    void apply(Cache<String, String> cache) {
      switch (this) {
        case PUT -> cache.put("k", "new");
        case PUT_ALL -> cache.putAll(Map.of("k", "new"));
        case REMOVE -> cache.remove("k");
        case GET_AND_REMOVE -> cache.getAndRemove("k");
        case REMOVE_KEYS -> cache.removeAll(Set.of("k"));
        case REMOVE_ALL -> cache.removeAll();
        case PROCESSOR ->
            cache.invoke(
                "k",
                (entry, arguments) -> {
                  entry.remove();
                  return null;
                });
        case CLEAR -> cache.clear();
      }
    }
  }

  @AfterEach
  void stop() {
    nodes.forEach(Node::close);
    server.close();
  }

  @Test
  void oneNodeLoadsAKeyThatAllMiss() {
    List<Cache<String, String>> caches = List.of(cache(), cache(), cache());
    CompletableFuture<Void> gate = source.holdNextLoad();

    List<CompletableFuture<String>> reads =
        List.of(
            begin(() -> caches.get(0).get("k")),
            begin(() -> caches.get(1).getAll(Set.of("k")).get("k")),
            begin(() -> SharedCacheContract.extras(caches.get(2)).get("k", source::load)));
    Eventually.holds(() -> server.info("cmdstat_eval:calls") > 10);
    gate.complete(null);

    assertThat(reads).map(CompletableFuture::join).containsOnly("old");
    assertThat(source.loads).hasValue(1);
  }

  @Test
  void oneNodeRefreshesAKeyThatIsDueOnAll() {
    List<Cache<String, String>> caches =
        List.of(cache("refresh-after=1ms"), cache("refresh-after=1ms"));
    caches.get(0).put("k", "old");
    source.value = "new";
    CompletableFuture<Void> gate = source.holdNextLoad();

    Eventually.holds(
        () -> {
          caches.forEach(cache -> assertThat(cache.get("k")).isEqualTo("old"));
          return server.info("cmdstat_eval:calls") > 10;
        });

    assertThat(source.loads).hasValue(1);
    gate.complete(null);
    caches.forEach(cache -> Eventually.holds(() -> "new".equals(cache.get("k"))));
  }

  @ParameterizedTest
  @EnumSource
  void aLoadDoesNotUndoWhatAnotherNodeDidMeanwhile(Invalidation invalidation) {
    Cache<String, String> loading = cache();
    Cache<String, String> other = cache();
    CompletableFuture<Void> gate = source.holdNextLoad();
    CompletableFuture<String> read = begin(() -> loading.get("k"));
    Eventually.holds(() -> source.loads.get() == 1);
    assertThat(other).as("with a lease and no entry").isEmpty();

    source.value = "new";
    invalidation.apply(other);
    gate.complete(null);
    read.join();

    assertThat(other.get("k")).isEqualTo("new");
    assertThat(loading.get("k")).isEqualTo("new");
  }

  @Test
  void anotherNodeLoadsOnceTheHolderHasDied() throws IOException {
    try (Proxy network = new Proxy(server.port);
        Node dying = new Node(network.uri(), "redis.timeout=2s")) {
      Cache<String, String> first = source.cacheOn(dying);
      CompletableFuture<Void> gate = source.holdNextLoad();
      CompletableFuture<String> read = begin(() -> first.get("k"));
      Eventually.holds(() -> source.loads.get() == 1);

      network.setDropping(true);
      source.value = "new";

      assertThat(cache().get("k")).isEqualTo("new");
      gate.complete(null);
      assertThat(read.join()).isEqualTo("old");
    }
  }

  @Test
  void aFailedLoadLeavesNoLease() {
    Cache<String, String> cache = cache();
    source.down = true;

    assertThatThrownBy(() -> cache.get("k")).isInstanceOf(CacheLoaderException.class);

    assertThat(server.commands().dbsize()).isZero();
  }

  @Test
  void aFullServerFailsNoReadWhoseLoadSucceeded() {
    Cache<String, String> cache = cache();
    CompletableFuture<Void> gate = source.holdNextLoad();
    CompletableFuture<String> leased = begin(() -> cache.get("k"));
    Eventually.holds(() -> source.loads.get() == 1);

    server.commands().configSet("maxmemory", "1");
    gate.complete(null);

    assertThat(leased.join()).isEqualTo("old");
    assertThat(cache.get("j")).isEqualTo("old");
    assertThat(cache.getAll(Set.of("a", "b"))).hasSize(2);
    assertThat(server.commands().dbsize()).isZero();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "PUT.*")
  void anExpiredValueStandsInUntilAnotherNodeRemovesIt(Invalidation invalidation) {
    Cache<String, String> cache = cache("expire-after-write=1h", "stale-if-error=1h");
    Cache<String, String> other = cache();
    SharedCacheContract.extras(cache).put("k", "kept", Duration.ofMillis(500));
    Eventually.holds(() -> !cache.containsKey("k") && !other.containsKey("k"));
    source.down = true;
    assertThat(cache.get("k")).isEqualTo("kept");

    invalidation.apply(other);

    assertThatThrownBy(() -> cache.get("k")).isInstanceOf(CacheLoaderException.class);
  }

  private Cache<String, String> cache(String... settings) {
    Node node = new Node(server.uri(), settings);
    nodes.add(node);
    return source.cacheOn(node);
  }

  private static CompletableFuture<String> begin(Supplier<String> read) {
    return CompletableFuture.supplyAsync(read, work -> new Thread(work).start());
  }
}
