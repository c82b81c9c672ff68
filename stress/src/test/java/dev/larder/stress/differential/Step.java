package dev.larder.stress.differential;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One operation with its arguments, and how the application's code behaves meanwhile.
 *
 * @param keys the keys of a bulk operation, and those that an iterator removes
 * @param script what an entry processor does
 * @param failingKey the key for which the loader and the writer throw; mostly none that is in use
 */
record Step(
    Operation operation,
    int key,
    Set<Integer> keys,
    int value,
    int expected,
    List<Processor.Call> script,
    int failingKey,
    Answer onCreation,
    Answer onAccess,
    Answer onUpdate) {
  static final int KEYS = 6;
  private static final int VALUES = 3;

  /** What a scripted expiry policy says. */
  enum Answer {
    ZERO,
    DAY,
    ETERNAL,
    THROW,
    UNCHANGED
  }

  static Step random(Random random) {
    Operation operation = pick(random, Operation.values());
    // Otherwise the cache would be empty most of the time.
    if (operation == Operation.CLEAR || operation == Operation.REMOVE_EVERYTHING) {
      operation = random.nextInt(4) == 0 ? operation : Operation.INVOKE;
    }
    Set<Integer> keys = new HashSet<>();
    random.ints(random.nextInt(5), 0, KEYS).forEach(keys::add);
    // JCache leaves open how much of a getAll is done when its loader fails halfway.
    boolean mayFail = operation != Operation.GET_ALL || keys.size() < 2;
    Answer onCreation = pick(random, Answer.values());
    return new Step(
        operation,
        random.nextInt(KEYS),
        keys,
        random.nextInt(VALUES),
        random.nextInt(VALUES),
        Stream.generate(() -> Processor.Call.random(random)).limit(random.nextInt(6)).toList(),
        mayFail ? random.nextInt(2 * KEYS) : KEYS,
        onCreation == Answer.UNCHANGED ? Answer.DAY : onCreation,
        pick(random, Answer.values()),
        pick(random, Answer.values()));
  }

  Step withoutFailure() {
    return new Step(
        operation, key, keys, value, expected, script, KEYS, onCreation, onAccess, onUpdate);
  }

  private static <T> T pick(Random random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
