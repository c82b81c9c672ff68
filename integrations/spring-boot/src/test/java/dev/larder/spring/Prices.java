package dev.larder.spring;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.Cacheable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One cached method in each of the forms that Spring knows. */
@CacheConfig(cacheNames = "prices")
class Prices {
  enum Form {
    PLAIN,
    OPTIONAL,
    FUTURE,
    MONO,
    FLUX,
    SYNC_PLAIN,
    SYNC_FUTURE,
    SYNC_MONO;

    boolean blocks() {
      return this == PLAIN || this == OPTIONAL || this == SYNC_PLAIN;
    }
  }

  private final Backend backend;

  Prices(Backend backend) {
    this.backend = backend;
  }

  @Cacheable(unless = "#result == 'secret'")
  public String plain(String key) throws Exception {
    return backend.askAndWait();
  }

  @Cacheable(unless = "#result == 'secret'")
  public Optional<String> optional(String key) throws Exception {
    return Optional.ofNullable(backend.askAndWait());
  }

  @Cacheable(unless = "#result == 'secret'")
  public CompletableFuture<String> future(String key) {
    return backend.ask();
  }

  @Cacheable(unless = "#result == 'secret'")
  public Mono<String> mono(String key) {
    return Mono.fromFuture(backend::ask);
  }

  @Cacheable(unless = "#result.contains('secret')")
  public Flux<String> flux(String key) {
    return Mono.fromFuture(backend::ask).flux();
  }

  @Cacheable(sync = true)
  public String syncPlain(String key) throws Exception {
    return backend.askAndWait();
  }

  @Cacheable(sync = true)
  public CompletableFuture<String> syncFuture(String key) {
    return backend.ask();
  }

  @Cacheable(sync = true)
  public Mono<String> syncMono(String key) {
    return Mono.fromFuture(backend::ask);
  }
}
