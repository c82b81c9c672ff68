package dev.larder.redis;

import dev.larder.redis.servers.Eventually;
import javax.cache.Cache;

/** A program that waits for a second copy of itself, and then adds 1 five thousand times. */
final class Counter {
  private Counter() {}

  public static void main(String[] args) {
    try (Node node = new Node(args[0])) {
      increment(node.cache("arrivals"));
      Cache<String, Integer> arrivals = node.manager.getCache("arrivals");
      Eventually.holds(() -> arrivals.get("n") == 2);

      Cache<String, Integer> cache = node.cache("counter");
      for (int i = 0; i < 5000; i++) {
        increment(cache);
      }
    }
  }

  static void increment(Cache<String, Integer> cache) {
    cache.invoke(
        "n",
        (entry, arguments) -> {
          entry.setValue(entry.exists() ? entry.getValue() + 1 : 1);
          return null;
        });
  }
}
