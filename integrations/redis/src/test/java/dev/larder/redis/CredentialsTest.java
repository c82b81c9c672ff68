package dev.larder.redis;

import static dev.larder.redis.SharedCacheContract.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.redis.servers.Certificate;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisCluster;
import dev.larder.redis.servers.RedisServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NeedsRedis.class)
class CredentialsTest {
  private static final String PASSWORD = "sesame/?#@+:x";

  /** The least that a user needs, as the manual gives it. */
  static final String RIGHTS =
      "~larder:* +get +set +getrange +pttl +pexpire +persist +del +unlink +scan +eval"
          + " +ping +select +asking +client|tracking +cluster|slots";

  @TempDir Path directory;

  @Test
  void aPasswordWorksAsTypedAndEscaped() {
    try (RedisServer server = new RedisServer("--requirepass", PASSWORD)) {
      assertWorks("redis://:" + PASSWORD + "@127.0.0.1:" + server.port);
      assertWorks("redis://default:sesame%2F%3F%23%40+%3Ax@127.0.0.1:" + server.port);
    }
  }

  @Test
  void aUserWithTheDocumentedRightsCanDoEverything() throws IOException {
    assertThat(Files.readAllLines(Path.of("../../docs/redis.md"))).contains(RIGHTS);
    try (RedisServer server = new RedisServer(("--user shop on >pw " + RIGHTS).split(" ", -1))) {
      assertWorks("redis://shop:pw@127.0.0.1:" + server.port);
    }
  }

  @Test
  void aServerWithoutHelloIsRefusedAndNoPasswordIsShown() {
    try (Recorder shown = new Recorder();
        RedisServer server =
            new RedisServer("--requirepass", PASSWORD, "--rename-command", "HELLO", "other");
        Node node = new Node("redis://:" + PASSWORD + "@127.0.0.1:" + server.port)) {
      assertThatThrownBy(() -> node.cache("c"))
          .hasMessageContainingAll("Cache 'c'", "HELLO", "Redis 6")
          .satisfies(e -> e.printStackTrace(new PrintWriter(shown.text)));

      assertThat(shown.text.toString())
          .containsAnyOf("unknown command", "NOAUTH")
          .doesNotContain("sesame");
    }
  }

  @Test
  void aUserWhoMayNotHaveChangesReportedIsRefusedAtOnce() {
    String user = "--user shop on >pw " + RIGHTS.replace(" +client|tracking", "");
    try (RedisServer server = new RedisServer(user.split(" ", -1));
        Node node = new Node("redis://shop:pw@127.0.0.1:" + server.port)) {
      assertThatThrownBy(() -> node.cache("c")).hasMessageContainingAll("NOPERM", "tracking");
    }
  }

  @Test
  void aClustersNodesMayShowACertificateForTheConfiguredHostButForNoOther() {
    Certificate named = new Certificate(directory, "DNS:localhost");
    Certificate other = new Certificate(directory, "DNS:other.test");
    int[] ports = IntStream.range(0, 3).map(i -> RedisServer.freePort()).toArray();
    try (RedisCluster cluster =
        new RedisCluster(i -> named.serverOptions(ports[i]) + " --tls-cluster yes")) {
      String uri = "rediss://localhost:" + ports[0] + named.asQuery();
      try (Node node = new Node(uri)) {
        node.<Integer, Integer>cache("c").putAll(numbers(60));
        assertThat(cluster.servers).allMatch(server -> server.commands().dbsize() > 0);
      }

      cluster.servers.get(2).cli("config set " + other.asSettings());
      try (Node node = new Node(uri)) {
        assertThatThrownBy(() -> node.<Integer, Integer>cache("c").putAll(numbers(60)))
            .hasMessageContainingAll("127.0.0.1:" + ports[2], "localhost");
      }
    }
  }

  @Test
  void wrongCredentialsFailAtOnceAndNoPasswordIsShownAnywhere() throws JMException {
    Recorder log = new Recorder();
    StringWriter shown = log.text;
    try (log;
        RedisServer server = new RedisServer("--requirepass", PASSWORD);
        Node right = new Node("redis://:" + PASSWORD + "@127.0.0.1:" + server.port);
        Node wrong = new Node("redis://:sesame-not@127.0.0.1:" + server.port);
        Node anonymous = new Node(server.uri())) {
      assertThatThrownBy(() -> anonymous.cache("c")).hasMessageContaining("NOAUTH");
      assertThatThrownBy(() -> wrong.cache("c"))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("Cache 'c'", "WRONGPASS")
          .satisfies(e -> e.printStackTrace(new PrintWriter(shown)));
      Cache<String, String> cache = right.cache("c");
      server.kill();
      assertThatThrownBy(() -> cache.get("k"))
          .satisfies(e -> e.printStackTrace(new PrintWriter(shown)));
      describeBeans(shown);
    }

    assertThat(shown.toString()).contains("Redis is unavailable", "redis.uri");
    assertThat(shown.toString().lines().filter(line -> line.contains("sesame"))).isEmpty();
  }

  @Test
  void tlsChecksTheServerAndShowsTheClientsCertificate() {
    Certificate certificate = new Certificate(directory, "IP:127.0.0.1");
    int port = RedisServer.freePort();
    String files = certificate.asQuery();
    try (RedisServer server = new RedisServer(certificate.serverOptions(port).split(" ", -1));
        Node untrusting = new Node("rediss://127.0.0.1:" + port);
        Node misnamed = new Node("rediss://localhost:" + port + files)) {
      assertWorks("rediss://127.0.0.1:" + port + files);
      assertThat(server.info("cmdstat_set:calls")).isPositive();

      assertThatThrownBy(() -> untrusting.cache("c")).hasMessageContaining("certification path");
      assertThatThrownBy(() -> misnamed.cache("c")).hasMessageContaining("localhost");
    }
  }

  private static void assertWorks(String uri) {
    try (Node node = new Node(uri, "expire-after-access=1h")) {
      Cache<String, String> cache = node.cache("c");
      cache.put("k", "1");
      cache.put("j", "1");
      assertThat(cache.replace("k", "1", "2")).isTrue();
      assertThat(cache.remove("j", "1")).isTrue();
      assertThat(cache).hasSize(1);
      cache.clear();
      assertThat(cache.get("k")).isNull();
    }
  }

  private static void describeBeans(StringWriter shown) throws JMException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    for (String domain : List.of("dev.larder:*", "javax.cache:*")) {
      for (ObjectName name : beans.queryNames(new ObjectName(domain), null)) {
        for (MBeanAttributeInfo attribute : beans.getMBeanInfo(name).getAttributes()) {
          Object[] value = {name, beans.getAttribute(name, attribute.getName())};
          shown.append(Arrays.deepToString(value)).append('\n');
        }
      }
    }
  }

  /** Collects all that is logged, down to debug level. */
  private static final class Recorder extends Handler implements AutoCloseable {
    final StringWriter text = new StringWriter();
    private final Logger root = Logger.getLogger("");
    private final Level level = root.getLevel();

    Recorder() {
      root.addHandler(this);
      root.setLevel(Level.FINE);
    }

    @Override
    public void publish(LogRecord entry) {
      text.append(new SimpleFormatter().format(entry));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
      root.setLevel(level);
      root.removeHandler(this);
    }
  }
}
