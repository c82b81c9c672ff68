package dev.larder.redis;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendFactory;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import javax.cache.CacheException;

/** Opens one manager's Redis caches. Those with the same URI and timeout share connections. */
public final class RedisBackendFactory implements BackendFactory {
  private final Map<Target, Shared> deployments = new HashMap<>();

  @Override
  public String name() {
    return "redis";
  }

  @Override
  public Backend open(BackendSpec spec, BackendListener listener) {
    return Waiting.withoutInterrupt(() -> connect(spec, listener));
  }

  private Backend connect(BackendSpec spec, BackendListener listener) {
    Target target = new Target(spec.location(), spec.timeout());
    Namespace namespace = new Namespace(spec.keyPrefix(), spec.cacheName());
    try {
      Deployment deployment = acquire(target, namespace);
      try {
        deployment.greet(namespace);
        return new RedisBackend(
            spec.cacheName(), namespace, listener, deployment, () -> release(target));
      } catch (RuntimeException | LinkageError e) {
        release(target);
        throw e;
      }
    } catch (IllegalArgumentException | RedisFailure e) {
      throw new CacheException(
          "Cache '" + spec.cacheName() + "' cannot use Redis: " + e.getMessage(), e.getCause());
    } catch (LinkageError e) {
      throw new CacheException(
          "Cache '%s' cannot use Redis, because Lettuce lacks a library or has the wrong version"
                  .formatted(spec.cacheName())
              + " of one. In Quarkus, depend on dev.larder:larder-quarkus-redis in place of"
              + " larder-redis. Elsewhere beside Netty 4.1, depend on io.lettuce:lettuce-core 6.6: "
              + e,
          e);
    }
  }

  private synchronized Deployment acquire(Target target, Namespace namespace) {
    Shared shared =
        deployments.computeIfAbsent(
            target,
            t -> new Shared(new Deployment(RedisLocation.parse(t.uri()), t.timeout(), namespace)));
    shared.users++;
    return shared.deployment;
  }

  private synchronized void release(Target target) {
    Shared shared = deployments.get(target);
    if (shared != null && --shared.users == 0) {
      deployments.remove(target);
      Waiting.withoutInterrupt(
          () -> {
            shared.deployment.close();
            return target;
          });
    }
  }

  private record Target(String uri, Duration timeout) {
    @Override
    public String toString() {
      return "a Redis URI, which may hold a password";
    }
  }

  private static final class Shared {
    final Deployment deployment;
    int users;

    Shared(Deployment deployment) {
      this.deployment = deployment;
    }
  }
}
