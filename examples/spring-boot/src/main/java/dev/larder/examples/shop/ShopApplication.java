package dev.larder.examples.shop;

import java.io.IOException;
import java.sql.SQLException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;

/** Starts the shop, takes a tour of its caches and ends. */
@SpringBootApplication
@EnableCaching
public class ShopApplication {
  private static final String USAGE =
      """
      Usage: examples/run spring-boot [outage | redis | console] [--PROPERTY=VALUE...]
      Shows misses, hits and evictions in a Spring Boot application.
        outage   stops the database, and goes on answering
        redis    runs two instances on a redis-server that it starts
        console  takes commands from standard input""";

  public static void main(String[] args) throws IOException, SQLException, InterruptedException {
    String mode = args.length == 0 || args[0].matches("--.+=.*") ? "tour" : args[0];
    switch (mode) {
      case "tour" -> {
        try (var shop = SpringApplication.run(ShopApplication.class, args)) {
          shop.getBean(Tour.class).run();
        }
      }
      case "console" -> {
        try (var shop = SpringApplication.run(ShopApplication.class, args)) {
          shop.getBean(Console.class).run();
        }
      }
      case "outage" -> Outage.run();
      case "redis" -> {
        if (!LocalRedis.isInstalled()) {
          fail("This needs redis-server on the PATH.");
        }
        TwoInstances.run();
      }
      case "-h", "--help" -> System.out.println(USAGE);
      default -> fail(USAGE);
    }
  }

  private static void fail(String message) {
    System.err.println(message);
    System.exit(2);
  }
}
