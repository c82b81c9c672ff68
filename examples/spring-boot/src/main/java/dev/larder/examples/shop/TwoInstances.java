package dev.larder.examples.shop;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.h2.tools.Server;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/** Runs two instances of the shop on one database and one Redis, and shows what they share. */
final class TwoInstances {
  private final Queries queries;

  private TwoInstances(Queries queries) {
    this.queries = queries;
  }

  static void run() throws IOException, SQLException {
    System.setProperty("h2.bindAddress", "127.0.0.1");
    String password = UUID.randomUUID().toString();
    var database =
        new DriverManagerDataSource("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1", "shop", password);
    new ResourceDatabasePopulator(new ClassPathResource("schema.sql")).execute(database);
    Server h2 = Server.createTcpServer("-tcpPort", "0").start();
    try (var redis = new LocalRedis()) {
      Map<String, String> environment =
          Map.of(
              "SPRING_PROFILES_ACTIVE",
              "redis",
              "SHOP_REDIS",
              redis.uri(),
              "SPRING_DATASOURCE_URL",
              "jdbc:h2:tcp://127.0.0.1:" + h2.getPort() + "/mem:shop",
              "SPRING_DATASOURCE_USERNAME",
              "shop",
              "SPRING_DATASOURCE_PASSWORD",
              password);
      System.out.println("Starting instances A and B on " + redis.uri());
      try (var a = new Instance("A", environment);
          var b = new Instance("B", environment)) {
        new TwoInstances(new Queries(JdbcClient.create(database))).tour(a, b);
      }
    } finally {
      h2.stop();
    }
  }

  private void tour(Instance a, Instance b) throws IOException {
    System.out.println("\nWhat one instance loads, the other finds.");
    find(a, "find 1", "cents=349");
    find(b, "find 1", "cents=349");

    System.out.println("\nA new price replaces the copy on the other's heap.");
    change(a, "reprice 1 399");
    find(b, "find 1", "cents=399");

    System.out.println("\nAn eviction on one is an eviction on both.");
    find(a, "find 1", "cents=399");
    change(b, "discontinue 1");
    find(a, "find 1", "null");
    find(b, "find 1", "null");
  }

  private static void change(Instance instance, String command) throws IOException {
    System.out.printf("  %s      %s = %s%n", instance.name, command, instance.ask(command));
  }

  /** Asks again if need be: Redis tells an instance of another's write a moment after it. */
  private void find(Instance instance, String command, String expected) throws IOException {
    long queriesBefore = queries.count();
    String answer = instance.ask(command);
    Instant deadline = Instant.now().plusSeconds(10);
    while (!answer.contains(expected) && Instant.now().isBefore(deadline)) {
      answer = instance.ask(command);
    }
    String outcome = queries.count() > queriesBefore ? "miss" : "hit";
    System.out.printf("  %s %-4s %s = %s%n", instance.name, outcome, command, answer);
  }
}
