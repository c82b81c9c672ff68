package dev.larder.quarkus.deployment;

import io.quarkus.cache.CacheResult;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicInteger;

/** Each method answers with the number of calls that reached any of them. */
@Singleton
public class Counter {
  private final AtomicInteger calls = new AtomicInteger();

  @CacheResult(cacheName = "first")
  public int first(String key) {
    return calls.incrementAndGet();
  }

  @CacheResult(cacheName = "second")
  public int second(String key) {
    return calls.incrementAndGet();
  }

  @CacheResult(cacheName = "third")
  public int third(String key) {
    return calls.incrementAndGet();
  }

  @CacheResult(cacheName = "fourth")
  public int fourth(String key) {
    return calls.incrementAndGet();
  }
}
