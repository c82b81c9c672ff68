package dev.larder.stress.peers;

import java.util.Random;

/** Seeded choices for writing a file. */
final class Dice {
  private final Random random;

  Dice(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
  }

  String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  String maybe(String text) {
    return random.nextBoolean() ? text : "";
  }

  int amount() {
    return 1 + random.nextInt(500);
  }

  boolean flag() {
    return random.nextBoolean();
  }
}
