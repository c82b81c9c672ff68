package dev.larder.redis.servers;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.Callable;
import javax.cache.CacheException;

/** Waits for what another process brings about. A cache that throws meanwhile is tried again. */
public final class Eventually {
  private Eventually() {}

  public static void holds(Callable<Boolean> condition) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30))
        .ignoreException(CacheException.class)
        .until(condition);
  }
}
