package dev.larder.redis.servers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A network in front of a port that can go quiet or break, while Redis runs on. */
public final class Proxy implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket listener = new ServerSocket(0, 50, LOOPBACK);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile boolean dropping;
  private volatile String fatalCommand;
  private volatile String silencedNode;

  public Proxy(int port) throws IOException {
    threads.execute(() -> accept(port));
  }

  public int port() {
    return listener.getLocalPort();
  }

  public String uri() {
    return "redis://127.0.0.1:" + port();
  }

  /** On a cluster's bus, drops all traffic on the connections that this node opens. */
  void silence(String nodeId) {
    silencedNode = nodeId;
  }

  /** Lets all traffic through again, on new connections, since the old ones have lost bytes. */
  void restore() throws IOException {
    dropping = false;
    silencedNode = null;
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  /** While set, all traffic vanishes and no connection is closed. */
  public void setDropping(boolean dropping) {
    this.dropping = dropping;
  }

  /** Delivers the next such command, and breaks the connection before any reply. */
  public void breakAfter(String command) {
    fatalCommand = command;
  }

  private void accept(int port) {
    try {
      while (true) {
        Socket client = listener.accept();
        try {
          Socket server = new Socket(LOOPBACK, port);
          Set<String> speakers = ConcurrentHashMap.newKeySet();
          threads.execute(() -> relay(client, server, speakers));
          threads.execute(() -> relay(server, client, speakers));
        } catch (IOException refused) {
          client.close();
        }
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void relay(Socket from, Socket to, Set<String> speakers) {
    sockets.add(from);
    try (from) {
      InputStream input = from.getInputStream();
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = input.read(buffer)) > 0; ) {
        String fatal = fatalCommand;
        if (fatal != null && new String(buffer, 0, count, ISO_8859_1).contains(fatal)) {
          fatalCommand = null;
          from.shutdownOutput();
        }
        // A message on the bus starts with this signature, and has its sender at byte 40.
        if (count >= 80 && new String(buffer, 0, 4, ISO_8859_1).equals("RCmb")) {
          speakers.add(new String(buffer, 40, 40, ISO_8859_1));
        }
        String silenced = silencedNode;
        if (!dropping && (silenced == null || !speakers.contains(silenced))) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
      to.close();
    } catch (IOException broken) {
      // The other direction ends by itself.
    } finally {
      sockets.remove(from);
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    restore();
    threads.shutdownNow();
  }
}
