package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.SslOptions;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.protocol.ProtocolVersion;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.SocketAddressResolver;
import io.netty.util.concurrent.EventExecutorGroup;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The Lettuce client of one deployment, with its threads. It opens bare connections. */
final class Connector {
  private final RedisLocation location;
  private final Duration timeout;
  private final ClientResources resources;
  private final RedisClient client;

  Connector(RedisLocation location, Duration timeout) {
    SslOptions tls = location.sslOptions();
    this.location = location;
    this.timeout = timeout;
    resources =
        ResourcesWithoutDns.areNeeded()
            ? new ResourcesWithoutDns(new Resolver())
            : ClientResources.builder()
                .ioThreadPoolSize(2)
                .computationThreadPoolSize(2)
                .socketAddressResolver(new Resolver())
                .build();
    client = RedisClient.create(resources);
    client.setOptions(
        ClientOptions.builder()
            // So Lettuce leaves the handshake alone. Handshake then moves on to RESP3.
            .protocolVersion(ProtocolVersion.RESP2)
            .pingBeforeActivateConnection(false)
            .autoReconnect(false)
            .timeoutOptions(TimeoutOptions.builder().timeoutCommands(false).build())
            .socketOptions(SocketOptions.builder().connectTimeout(timeout).build())
            .sslOptions(tls)
            .build());
  }

  RedisLocation location() {
    return location;
  }

  Duration timeout() {
    return timeout;
  }

  EventExecutorGroup scheduler() {
    return resources.eventExecutorGroup();
  }

  /**
   * Connects to a server. One that the URI does not name may show a certificate either for its own
   * address or for a host of the URI, as the nodes of managed services do.
   */
  CompletableFuture<StatefulRedisConnection<byte[], byte[]>> connect(Address server) {
    CompletableFuture<StatefulRedisConnection<byte[], byte[]>> attempt =
        connect(server, server.host());
    List<String> hosts = location.seeds().stream().map(Address::host).distinct().toList();
    if (location.usesTls() && !hosts.contains(server.host())) {
      for (String host : hosts) {
        attempt =
            attempt.exceptionallyComposeAsync(
                thrown ->
                    RedisFailure.isAboutCertificate(thrown)
                        ? connect(server, host)
                        : CompletableFuture.failedFuture(thrown),
                scheduler());
      }
    }
    return attempt;
  }

  private CompletableFuture<StatefulRedisConnection<byte[], byte[]>> connect(
      Address server, String certifiedName) {
    RedisURI uri = certifiedName.equals(server.host()) ? new RedisURI() : new Alias(certifiedName);
    uri.setHost(server.host());
    uri.setPort(server.port());
    uri.setSsl(location.usesTls());
    uri.setTimeout(timeout);
    try {
      return client.connectAsync(BYTES, uri).toCompletableFuture();
    } catch (RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  void close() {
    try {
      client.shutdown(0, 2, SECONDS);
    } finally {
      resources.shutdown(0, 2, SECONDS).awaitUninterruptibly(3, SECONDS);
    }
  }

  /** A server whose certificate is checked against another name than its own. */
  private static final class Alias extends RedisURI {
    private static final long serialVersionUID = 1;

    final String name;

    Alias(String name) {
      this.name = name;
    }
  }

  /** Lettuce checks a certificate against the name on the socket's address. */
  private static final class Resolver extends SocketAddressResolver {
    @Override
    @SuppressWarnings("AddressSelection") // One node, which a cluster or Sentinel has announced.
    public SocketAddress resolve(RedisURI uri) {
      if (!(uri instanceof Alias alias)) {
        return InetSocketAddress.createUnresolved(uri.getHost(), uri.getPort());
      }
      try {
        byte[] address = InetAddress.getByName(uri.getHost()).getAddress();
        return new InetSocketAddress(InetAddress.getByAddress(alias.name, address), uri.getPort());
      } catch (UnknownHostException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
