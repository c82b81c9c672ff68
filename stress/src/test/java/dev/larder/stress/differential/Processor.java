package dev.larder.stress.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.MutableEntry;

/** Makes the calls of a step's script, and returns what they gave, or null if nothing. */
record Processor(Subject subject) implements EntryProcessor<Integer, Box, String> {
  enum Call {
    EXISTS,
    GET,
    SET,
    REMOVE,
    THROW;

    static Call random(Random random) {
      return random.nextInt(25) == 0
          ? THROW
          : List.of(EXISTS, GET, SET, REMOVE).get(random.nextInt(4));
    }
  }

  @Override
  public String process(MutableEntry<Integer, Box> given, Object... arguments) {
    Step step = (Step) arguments[0];
    MutableEntry<Integer, Box> entry = subject.entryFor(given);
    List<String> seen = new ArrayList<>();
    int next = step.value();
    for (Call call : step.script()) {
      switch (call) {
        case EXISTS -> seen.add("" + entry.exists());
        case GET -> seen.add("" + entry.getValue());
        case SET -> entry.setValue(subject.box(next++));
        case REMOVE -> entry.remove();
        case THROW -> throw new UnsupportedOperationException("The script says so");
      }
    }
    return seen.isEmpty() ? null : seen.toString();
  }
}
