package dev.larder.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class XmlFilesTest extends SettingsFixture {
  private static final String NAME = "b\u00fccher";
  private static final String BODY =
      "<ehcache>\n<cache name='" + NAME + "'\n maxElementsInMemory='7'/>\n</ehcache>\n";

  private static void assertRead(ManagerSettings settings) {
    assertThat(settings.peerOf(NAME).get(Setting.MAX_ENTRIES)).isEqualTo(7);
  }

  private ManagerSettings load(String text, Charset charset) throws IOException {
    return load(Files.writeString(directory.resolve("a.xml"), text, charset).toUri());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void aFileAsPeopleSaveItReadsLikeACleanOne(String charset) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      for (String head :
          List.of(
              "",
              "<?xml version='1.0' encoding='UTF-8'?>\n",
              "\n  <?xml version='1.0' encoding='UTF-16'?>")) {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
          assertRead(load(mark + (head + BODY).replace("\n", lineEnd), Charset.forName(charset)));
        }
      }
    }
  }

  @Test
  void aLegacyEncodingIsReadIfDeclaredAndOtherwisePassesOnlyInComments() throws IOException {
    Charset latin = StandardCharsets.ISO_8859_1;
    assertRead(load("<?xml version='1.0' encoding='ISO-8859-1'?>" + BODY, latin));
    assertRead(load("<!-- caf\u00e9 -->" + BODY.replace("\u00fc", "&#252;"), latin));
    assertThatThrownBy(() -> load(BODY, latin)).hasMessageContainingAll("a.xml:2", "UTF-8");
  }

  @Test
  void letterCasePrefixesAndTheFilesNameDoNotMatter() {
    assertRead(
        load(
            "caches.cfg",
            "<e:EHCACHE><e:Cache Name='" + NAME + "' MaxElementsInMemory=' 7 '/></e:EHCACHE>"));
  }

  @Test
  void aMistakeNamesTheLineOfItsAttributeOrTheStartOfItsTag() {
    assertThatThrownBy(() -> load("a.xml", BODY.replace("'7'", "'x'\n eternal='true'")))
        .hasMessageContaining("a.xml:3: bad value");
    assertThatThrownBy(() -> load("a.xml", BODY.replace("<cache", "<cash")))
        .hasMessageContaining("a.xml:2: unknown element");
    assertThatThrownBy(() -> load("a.xml", BODY.replace("/>", ">")))
        .hasMessageContaining("a.xml:4: is not valid XML");
    assertThatThrownBy(() -> load("a.xml", "<beans/>")).hasMessageContaining("found <beans>");
    assertThatThrownBy(() -> load("a.xml", "")).hasMessageContaining("a.xml:1: is not valid XML");
  }

  @Test
  void inputPastTheLimitsIsRefused() {
    assertThatThrownBy(() -> load("a.xml", "<a>".repeat(100_000)))
        .hasMessageContaining("more than 64 levels");
    assertThatThrownBy(() -> load("a.xml", BODY + " ".repeat(1 << 20)))
        .hasMessageContaining("at most 1MB");
  }

  @Test
  void noDtdEntityOrSchemaIsLoaded() throws IOException {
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
      Path local = write("part.txt", "<cache name='smuggled'/>");
      for (String url :
          List.of(
              "http://127.0.0.1:" + server.getAddress().getPort() + "/a",
              local.toUri().toString())) {
        assertRead(load("a.xml", "<!DOCTYPE ehcache SYSTEM '" + url + "'>" + BODY));
        assertRead(
            load(
                "a.xml",
                BODY.replace("<ehcache", "<ehcache xsi:noNamespaceSchemaLocation='" + url + "'")));
        for (String text :
            List.of(
                "<!DOCTYPE ehcache [<!ENTITY e SYSTEM 'URL'>]><ehcache>&e;</ehcache>",
                "<!DOCTYPE ehcache [<!ENTITY % e SYSTEM 'URL'>%e;]><ehcache/>",
                "<!DOCTYPE ehcache [<!ENTITY e 'text'>]><ehcache name='&e;'/>",
                "<!DOCTYPE ehcache SYSTEM 'URL'><ehcache>&e;</ehcache>")) {
          assertThatThrownBy(() -> load("a.xml", text.replace("URL", url)))
              .hasMessageContaining("is never loaded");
        }
        assertThatThrownBy(
                () -> load("a.xml", "<ehcache><xi:include href='" + url + "'/></ehcache>"))
            .hasMessageContaining("unknown element 'include'");
      }
      assertThat(requests).hasValue(0);
    } finally {
      server.stop(0);
    }
  }
}
