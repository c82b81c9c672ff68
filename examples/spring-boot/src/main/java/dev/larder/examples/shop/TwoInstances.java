package dev.larder.examples.shop;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Runs two instances of the shop on one database and one Redis, and shows what they share. */
final class TwoInstances {
  private final Queries queries;

  private TwoInstances(Queries queries) {
    this.queries = queries;
  }

  static void run() throws IOException, SQLException {
    try (var database = new LocalDatabase();
        var redis = new LocalRedis()) {
      Map<String, String> properties = new HashMap<>(database.properties());
      properties.put("spring.profiles.active", "redis");
      properties.put("shop.redis", redis.uri());
      System.out.println("Starting instances A and B on " + redis.uri());
      try (var a = new Instance("A", properties);
          var b = new Instance("B", properties)) {
        new TwoInstances(new Queries(database.client())).tour(a, b);
      }
    }
  }

  private void tour(Instance a, Instance b) throws IOException {
    System.out.println("\nWhat one instance loads, the other finds.");
    find(a, "find 1", "cents=349");
    find(b, "find 1", "cents=349");

    System.out.println("\nA report is not Serializable, and is shared as JSON.");
    find(a, "band 0 500", "products=2");
    find(b, "band 0 500", "products=2");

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
