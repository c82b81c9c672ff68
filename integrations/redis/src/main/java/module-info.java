/**
 * Keeps Larder's caches in Redis. It has no API: with this module present, the setting {@code
 * redis.uri} turns it on.
 */
module dev.larder.redis {
  requires dev.larder;
  requires io.netty.common;
  requires io.netty.resolver;
  requires lettuce.core;
  requires reactor.core;
  requires static org.jspecify;

  // Lettuce has no module descriptor, so nothing else would bring in the modules that it needs.
  requires io.netty.handler;
  requires java.naming;
  requires jdk.net;
  requires org.reactivestreams;

  provides dev.larder.spi.BackendFactory with
      dev.larder.redis.RedisBackendFactory;
}
