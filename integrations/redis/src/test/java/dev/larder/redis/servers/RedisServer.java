package dev.larder.redis.servers;

import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.codec.ByteArrayCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real redis-server on a free loopback port, which saves nothing unless told to. */
public final class RedisServer implements AutoCloseable {
  private static final Set<Integer> PORTS_TAKEN = ConcurrentHashMap.newKeySet();
  private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();
  private static final RedisClient ADMIN = RedisClient.create();

  static {
    ADMIN.setOptions(ClientOptions.builder().autoReconnect(false).build());
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> RUNNING.forEach(Process::destroyForcibly)));
  }

  public final int port = freePort();
  private final List<String> options;
  private final Path directory;
  private Process process;
  private StatefulRedisConnection<byte[], byte[]> admin;

  public RedisServer(String... options) {
    this("", List.of(options));
  }

  /** The text is that of a configuration file, which the server may rewrite. */
  public RedisServer(String configuration, List<String> options) {
    this.options = options;
    try {
      Path parent = Files.createDirectories(Path.of("target", "redis"));
      directory = Files.createTempDirectory(parent, "server").toAbsolutePath();
      Files.writeString(directory.resolve("redis.conf"), configuration);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start();
  }

  public static int freePort() {
    while (true) {
      try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        if (PORTS_TAKEN.add(socket.getLocalPort())) {
          return socket.getLocalPort();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  public void start() {
    List<String> command = new ArrayList<>(List.of("redis-server", directory + "/redis.conf"));
    command.addAll(List.of("--bind", "127.0.0.1"));
    command.addAll(List.of("--port", "" + port, "--save", "", "--dir", directory.toString()));
    command.addAll(options);
    Path log = directory.resolve("log");
    try {
      process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      RUNNING.add(process);
      Pattern ready = Pattern.compile("Ready to accept|\\+monitor");
      Eventually.holds(() -> !process.isAlive() || ready.matcher(Files.readString(log)).find());
      assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String uri() {
    return "redis://127.0.0.1:" + port;
  }

  /** Returns a plain client's view of the server. */
  public RedisCommands<byte[], byte[]> commands() {
    if (admin == null || !admin.isOpen()) {
      admin = ADMIN.connect(ByteArrayCodec.INSTANCE, RedisURI.create(uri()));
    }
    return admin.sync();
  }

  /** Runs a command through redis-cli, and returns what it printed. */
  public String cli(String words) {
    String command = "redis-cli -h 127.0.0.1 -p " + port + " " + words;
    return Programs.run(List.of(command.split(" ", -1))).strip();
  }

  public boolean isMaster() {
    return commands().info("replication").contains("role:master");
  }

  public boolean isInSync() {
    return commands().info("replication").contains("master_link_status:up");
  }

  /** Returns a figure from INFO, or 0 if it is not there. */
  public long info(String figure) {
    Matcher line = Pattern.compile("(?m)^" + figure + "[:=](\\d+)").matcher(commands().info("all"));
    return line.find() ? Long.parseLong(line.group(1)) : 0;
  }

  /** Freezes the process: connections stay open, and nothing is answered. */
  public void stall() {
    Programs.run(List.of("sh", "-c", "kill -STOP " + process.pid()));
  }

  public void resume() {
    Programs.run(List.of("sh", "-c", "kill -CONT " + process.pid()));
  }

  public void kill() {
    if (admin != null) {
      admin.close();
      admin = null;
    }
    process.destroyForcibly().onExit().join();
    RUNNING.remove(process);
  }

  @Override
  public void close() {
    kill();
  }
}
