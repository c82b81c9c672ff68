package dev.larder.redis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A network between one node and Redis that can go quiet or break, while Redis runs on. */
final class Proxy implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket listener = new ServerSocket(0, 50, LOOPBACK);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile boolean dropping;
  private volatile String fatalCommand;

  Proxy(RedisServer server) throws IOException {
    threads.execute(() -> accept(server.port));
  }

  String uri() {
    return "redis://127.0.0.1:" + listener.getLocalPort();
  }

  /** While set, all traffic vanishes and no connection is closed. */
  void setDropping(boolean dropping) {
    this.dropping = dropping;
  }

  /** Delivers the next such command, and breaks the connection before any reply. */
  void breakAfter(String command) {
    fatalCommand = command;
  }

  private void accept(int port) {
    try {
      while (true) {
        Socket client = listener.accept();
        Socket server = new Socket(LOOPBACK, port);
        threads.execute(() -> relay(client, server));
        threads.execute(() -> relay(server, client));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void relay(Socket from, Socket to) {
    try (from) {
      InputStream input = from.getInputStream();
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = input.read(buffer)) > 0; ) {
        String fatal = fatalCommand;
        if (fatal != null && new String(buffer, 0, count, ISO_8859_1).contains(fatal)) {
          fatalCommand = null;
          from.shutdownOutput();
        }
        if (!dropping) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
      to.close();
    } catch (IOException broken) {
      // The other direction ends by itself.
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }
}
