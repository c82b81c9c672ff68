package dev.larder.quarkus.deployment;

import io.quarkus.cache.CacheInvalidate;
import io.quarkus.cache.CacheKey;
import io.quarkus.cache.CacheResult;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Each method answers as its caller says, and the arguments after the first are not in the key. */
@Singleton
public class Prices {
  /** What a method finds around it. */
  public record Scene(
      Thread thread, Object transaction, CompletableFuture<Boolean> request, String tenant) {}

  @Inject TransactionSynchronizationRegistry transactions;
  @Inject Visit visit;

  public Scene scene() {
    return new Scene(
        Thread.currentThread(),
        transactions.getTransactionKey(),
        visit.ended(),
        Tenant.CURRENT.get());
  }

  @CacheResult(cacheName = "refreshed")
  @Transactional
  public Object plain(@CacheKey String key, Supplier<Object> answer) {
    return answer.get();
  }

  @CacheResult(cacheName = "refreshed")
  @Transactional
  public Uni<Object> uni(@CacheKey String key, Supplier<Object> answer) {
    return Uni.createFrom().item(answer);
  }

  @CacheResult(cacheName = "refreshed")
  @Transactional
  public CompletionStage<Object> stage(@CacheKey String key, Supplier<Object> answer) {
    return CompletableFuture.completedFuture(answer.get());
  }

  @CacheInvalidate(cacheName = "refreshed")
  public void forget(String key) {}

  @CacheResult(cacheName = "lenient")
  public Object lenientPlain(@CacheKey String key, Supplier<Object> answer) {
    return answer.get();
  }

  @CacheResult(cacheName = "lenient")
  public Uni<Object> lenientUni(@CacheKey String key, Supplier<Object> answer) {
    return Uni.createFrom().item(answer);
  }

  @CacheResult(cacheName = "lenient")
  public CompletionStage<Object> lenientStage(@CacheKey String key, Supplier<Object> answer) {
    return CompletableFuture.supplyAsync(answer);
  }

  @CacheResult(cacheName = "timed")
  public Object timed(@CacheKey String key, Supplier<Object> answer) {
    return answer.get();
  }

  @CacheResult(cacheName = "impatient", lockTimeout = 1)
  public Object impatient(@CacheKey String key, Supplier<Object> answer) {
    return answer.get();
  }
}
