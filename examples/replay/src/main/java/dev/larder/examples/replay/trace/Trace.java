package dev.larder.examples.replay.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A stream of keys that can be read once. */
public interface Trace extends AutoCloseable {
  /** Says what is replayed, for a heading. */
  String name();

  /** Returns the next key, or null at the end. */
  @Nullable String next() throws TraceException;

  /** Returns how much has been read, from 0 to 1, if the length is known. */
  OptionalDouble progress();

  /** Returns some more keys, few enough to hold in memory; none at the end. */
  default List<String> nextBatch() throws TraceException {
    List<String> batch = new ArrayList<>();
    int characters = 0;
    while (batch.size() < 65_536 && characters < 4_000_000) {
      String key = next();
      if (key == null) {
        break;
      }
      batch.add(key);
      characters += key.length();
    }
    return batch;
  }

  @Override
  default void close() throws TraceException {}
}
