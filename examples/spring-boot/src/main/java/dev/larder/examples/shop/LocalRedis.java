package dev.larder.examples.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** A redis-server on a free loopback port, which saves nothing. */
final class LocalRedis implements AutoCloseable {
  private final int port = freePort();
  private final Process process;

  LocalRedis() throws IOException {
    process =
        new ProcessBuilder("redis-server", "--bind", "127.0.0.1", "--port", "" + port, "--save", "")
            .redirectErrorStream(true)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    BufferedReader log = process.inputReader(UTF_8);
    var lines = new StringBuilder();
    for (String line = log.readLine(); line != null; line = log.readLine()) {
      if (line.contains("Ready to accept")) {
        return;
      }
      lines.append('\n').append(line);
    }
    throw new IOException("redis-server did not start:" + lines);
  }

  static boolean isInstalled() {
    try {
      return new ProcessBuilder("redis-server", "--version").start().onExit().join().exitValue()
          == 0;
    } catch (IOException notFound) {
      return false;
    }
  }

  String uri() {
    return "redis://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
