package dev.larder.benchmarks.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** A redis-server on a free loopback port, which writes nothing to disk. */
final class LocalRedis implements AutoCloseable {
  private final int port;
  private final Process process;

  LocalRedis() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    process =
        new ProcessBuilder("redis-server", "--bind", "127.0.0.1", "--port", "" + port, "--save", "")
            .redirectErrorStream(true)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    BufferedReader log = process.inputReader(UTF_8);
    if (log.lines().noneMatch(line -> line.contains("Ready to accept"))) {
      throw new IOException("redis-server ended before it was ready");
    }
  }

  String uri() {
    return "redis://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.destroy();
  }
}
