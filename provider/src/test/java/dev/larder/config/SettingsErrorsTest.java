package dev.larder.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(30)
class SettingsErrorsTest extends SettingsFixture {
  @ParameterizedTest
  @CsvSource({
    "larder.defaults.max-entrys, larder.defaults.max-entries",
    "larder.defaults.expireAfterWrite, larder.defaults.expire-after-write",
    "larder.default.max-entries, larder.defaults.max-entries",
    "larder.caches.com.shop.Order.polcy, larder.caches.com.shop.Order.policy",
    "larder.caches.a.disk.pth, larder.caches.a.disk.path",
    "larder.caches.a.redis.url, larder.caches.a.redis.uri",
    "larder.cache.a.max-entries, larder.caches.a.max-entries",
    "larder.users.max-entries, larder.caches.users.max-entries",
    "larder.caches.max-entries, larder.caches.<name>.max-entries",
    "larder.max-entries, larder.defaults.max-entries",
    "larder.budjet, larder.budget",
    "larder.defaults.budget, larder.budget",
    "ladrer.budget, larder.budget",
    "caches.a.max-entries, larder.caches.a.max-entries"
  })
  void aMisspeltKeyIsNamedWithItsFileLineAndTheNearestValidOne(String key, String meant) {
    for (String file : List.of("a.conf", "a.properties")) {
      assertThatThrownBy(() -> load(file, "# comment \\\n\n" + key + " = 5\n"))
          .isInstanceOf(SettingsException.class)
          .hasMessage(
              "%s:3: unknown setting '%s'; did you mean '%s'?",
              directory.resolve(file), key, meant);
    }
  }

  @Test
  void aBadValueIsNamedWithItsFileLineAndSetting() {
    assertThatThrownBy(() -> load("a.json", "{\"larder\": {\"defaults\":\n{\"policy\": \"lur\"}}}"))
        .hasMessageContainingAll("a.json:2", "larder.defaults.policy", "did you mean 'lru'");
    assertThatThrownBy(() -> load("a.properties", "a = b\\\n c\nlarder.budget = lots"))
        .hasMessageContainingAll("a.properties:3", "larder.budget", "'lots'", "64MB");
    assertThatThrownBy(() -> load(properties("larder.budget", "-1")))
        .hasMessageContainingAll("manager's properties", "larder.budget");
  }

  @Test
  void aMistakeInAnIncludedFileNamesThatFile() {
    write("b.conf", "\nlarder.budget = lots");
    write("c.properties", "\n\nlarder.budget = lots");
    assertThatThrownBy(() -> load("a.conf", "include \"b.conf\"")).hasMessageContaining("b.conf:2");
    assertThatThrownBy(() -> load("a.conf", "include \"c\""))
        .hasMessageContaining("c.properties:3");
    assertThatThrownBy(() -> load("a.conf", "include required(\"no.conf\")"))
        .hasMessageContainingAll("a.conf", "no.conf", "no such file");
  }

  @Test
  void filesThatAreNotSettingsAreRefused() {
    assertThatThrownBy(() -> load("a.conf", "larder {\n a = ]")).hasMessageContaining("a.conf:2: ");
    assertThatThrownBy(() -> load("a.properties", "\na=C:\\users"))
        .hasMessageContaining("ties:2: ");
    assertThatThrownBy(() -> load("a.yml", "larder: {}")).hasMessageContaining("must be .conf");
    assertThatThrownBy(() -> load(directory.toUri())).hasMessageContaining("not a regular file");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "larder.defaults.redis.url = \"redis://me:hunter2@host\"",
        "larder.defaults.redis.uri = \"me:hunter2@host\"",
        "larder.defaults.redis.uri \"redis://me:hunter2@host\"",
        "larder.defaults.redis.uri \"redis://host?password=hunter2\"",
        "larder.defaults.redis.timeout = \"redis://me:hunter2@host\"",
        "larder.defaults.redis.uri = redis:hunter2@host"
      })
  void noErrorQuotesAPassword(String line) {
    for (String file : List.of("a.conf", "a.json")) {
      assertThatThrownBy(() -> load(file, "{" + line + "}"))
          .isInstanceOf(SettingsException.class)
          .hasNoCause()
          .hasMessageNotContaining("hunter2");
    }
  }

  @Test
  void inputPastTheLimitsIsRefused() {
    String largest = "larder.budget = 7".concat(" ".repeat(1 << 20)).substring(0, 1 << 20);
    assertThat(load("a.conf", largest).budget()).isEqualTo(7);
    assertThatThrownBy(() -> load("a.conf", largest + " ")).hasMessageContaining("at most 1MB");
    assertThatThrownBy(() -> load("b.conf", "include \"a\"")).hasMessageContaining("at most 1MB");
    for (String level : List.of("a{", "a.", "a=[", "\"a\".", "a.b\n{")) {
      assertThatThrownBy(() -> load("a.conf", level.repeat(100_000)))
          .hasMessageContaining("nested more than 64 levels");
    }
    assertThatThrownBy(() -> load("a.conf", "include \"a.conf\""))
        .hasMessageContaining("do files include each other?");
  }

  @Test
  void substitutionsThatExplodeAreRefused() {
    var chain = new StringBuilder("a0 = xxxxxxxx\n");
    for (int i = 1; i < 50; i++) {
      chain.append("a%d = ${a%d}${a%d}\n".formatted(i, i - 1, i - 1));
    }
    for (String text : List.of(chain.toString(), "a = x\n" + "a = ${a}${a}\n".repeat(50))) {
      assertThatThrownBy(() -> load("a.conf", text)).hasMessageContaining("may expand");
    }
  }

  @Test
  void neitherAUriNorAnIncludeReachesTheNetwork() throws IOException {
    var requests = new AtomicInteger();
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          exchange.close();
        });
    server.start();
    try {
      String host = "127.0.0.1:" + server.getAddress().getPort();
      for (String form :
          List.of(
              "http://HOST/a.conf",
              "HTTPS://HOST/a",
              "ftp://HOST/a.conf",
              "jar:http://HOST/a.jar!/a.conf",
              "file:////HOST/a.conf")) {
        String url = form.replace("HOST", host);
        assertThatThrownBy(() -> load(URI.create(url))).hasMessageContaining("over the network");
        for (String include : List.of("\"URL\"", "url(\"URL\")", "required(url(\"URL\"))")) {
          assertThatThrownBy(() -> load("a.conf", "include " + include.replace("URL", url)))
              .hasMessageContainingAll("a.conf", "over the network");
        }
      }
      assertThat(requests).hasValue(0);
    } finally {
      server.stop(0);
    }
  }

  /** Asks the locator alone, which opens nothing: the JDK would ignore the port and use FTP's. */
  @ParameterizedTest
  @ValueSource(
      strings = {"file://127.0.0.1/a.conf", "jar:file://127.0.0.1/a.jar!/a", "//127.0.0.1/a.conf"})
  void aFileUrlWithAHostIsNotLocal(String name) {
    var locator = new FileLocator(NO_RESOURCES);
    SettingsFile including = locator.atUrl(write("a.conf", "").toUri().toString());
    assertThatThrownBy(() -> locator.near(including, name))
        .hasMessageContaining("over the network");
    assertThatThrownBy(() -> locator.namedBy(URI.create(name)))
        .hasMessageContaining("over the network");
  }
}
