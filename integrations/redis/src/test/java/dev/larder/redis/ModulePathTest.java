package dev.larder.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.Programs;
import dev.larder.redis.servers.RedisServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Runs with each release of Lettuce, which bring different modules with them. */
@ExtendWith(NeedsRedis.class)
class ModulePathTest {
  private static final Pattern AT_RUN_TIME =
      Pattern.compile(
          ".*(/classes|/(larder|cache-api|config|lettuce|netty|reactor|reactive|redis-authx|slf4j-api)[^/]*\\.jar)");

  @TempDir Path directory;

  @Test
  void anApplicationThatRequiresLarderAloneCanUseRedis() throws IOException {
    Path descriptor = directory.resolve("module-info.java");
    Path main = directory.resolve("Main.java");
    Files.writeString(descriptor, "module shop { requires dev.larder; }");
    Files.writeString(
        main,
        """
        package shop;

        public class Main {
          public static void main(String[] args) {
            try (var manager = javax.cache.Caching.getCachingProvider().getCacheManager()) {
              var settings = new dev.larder.jcache.LarderConfiguration<String, String>();
              settings.setRedisUri(args[0]).setRedisTimeout(java.time.Duration.ofSeconds(20));
              manager.createCache("c", settings).put("k", "v");
            }
          }
        }
        """);
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(AT_RUN_TIME.asMatchPredicate())
            .collect(Collectors.joining(File.pathSeparator));
    String classes = directory.resolve("shop").toString();
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(System.out, System.err, "-p", path, "-d", classes, "" + descriptor, "" + main))
        .isZero();

    try (RedisServer server = new RedisServer()) {
      Programs.run(
          List.of(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-XX:TieredStopAtLevel=1",
              "-p",
              path + File.pathSeparator + classes,
              "-m",
              "shop/shop.Main",
              "redis://localhost:" + server.port));

      assertThat(server.commands().dbsize()).isOne();
    }
  }
}
