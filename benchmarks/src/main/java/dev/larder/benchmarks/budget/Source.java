package dev.larder.benchmarks.budget;

import dev.larder.examples.replay.trace.Trace;
import dev.larder.examples.replay.trace.TraceException;
import dev.larder.examples.replay.trace.TraceFile;
import dev.larder.examples.replay.workload.Workload;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/** A kind of traffic: from a seed, the keys that one cache is asked for. */
record Source(String name, LongFunction<LongSupplier> keys) {
  /** More of a trace than a mix can ask for. */
  private static final int MOST_REQUESTS = 2_000_000;

  static Source of(Workload workload) {
    return new Source(workload.toString(), workload::keys);
  }

  /** Never asks for a key twice. */
  static Source once() {
    return counted("once", request -> request);
  }

  static Source loop(int keys) {
    return counted("loop " + keys, request -> request % keys);
  }

  /** Changes from one source to the other, and back, after so many requests. */
  static Source inTurn(Source first, Source second, int requests) {
    return new Source(
        first.name + "/" + second.name,
        seed -> {
          LongSupplier even = first.keys.apply(seed);
          LongSupplier odd = second.keys.apply(seed);
          return counter(i -> i / requests % 2 == 0 ? even.getAsLong() : ~odd.getAsLong());
        });
  }

  /** Reads a recorded trace, which starts again when it ends. */
  static Source read(Path file) throws TraceException {
    Map<String, Integer> numbers = new HashMap<>();
    IntStream.Builder requests = IntStream.builder();
    try (Trace trace = TraceFile.open(file)) {
      String key = trace.next();
      for (int i = 0; key != null && i < MOST_REQUESTS; i++, key = trace.next()) {
        numbers.putIfAbsent(key, numbers.size());
        requests.add(numbers.getOrDefault(key, 0));
      }
      int[] keys = requests.build().toArray();
      return counted(trace.name(), request -> keys[(int) (request % keys.length)]);
    }
  }

  private static Source counted(String name, LongUnaryOperator keyOfRequest) {
    return new Source(name, seed -> counter(keyOfRequest));
  }

  private static LongSupplier counter(LongUnaryOperator keyOfRequest) {
    long[] requests = {0};
    return () -> keyOfRequest.applyAsLong(requests[0]++);
  }
}
