package dev.larder.benchmarks.heap;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Operations on a cache that holds every key of a Zipf sample. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class CacheBenchmark {
  /** The sample has at least this many keys, and at least as many as there are entries. */
  private static final int MIN_SAMPLE = 1 << 20;

  /** A prime, so that its multiples visit every rank once. */
  private static final long SCATTER = 2_654_435_761L;

  @Param public Subject subject;
  @Param public Setup setup;

  @Param("65536")
  public int entries;

  /**
   * The bound as a multiple of the entries: 2 for workloads that hit, 1 for the one that evicts.
   */
  @Param("2")
  public int room;

  /** How many times as many keys are drawn as there are entries. */
  @Param("1")
  public int spread;

  private Target target;
  private Long[] keys;
  private int mask;
  private Serializable[] values;

  /** Where one thread is in the sample, and in its own supply of new keys. */
  @State(Scope.Thread)
  public static class Cursor {
    int position;
    long fresh;

    @org.openjdk.jmh.annotations.Setup
    public void spreadOut(ThreadParams thread) {
      position = thread.getThreadIndex() * (MIN_SAMPLE / 9 * 4);
      fresh = (thread.getThreadIndex() + 1L) << 40;
    }
  }

  @org.openjdk.jmh.annotations.Setup
  public void fill() {
    keys = Keys.zipf(spread * entries, Math.max(MIN_SAMPLE, 2 * Integer.highestOneBit(entries)));
    mask = keys.length - 1;
    values = new Serializable[16];
    for (int i = 0; i < values.length; i++) {
      values[i] = setup.copies() || setup == Setup.AUTO ? new Order(i) : "value-" + i;
    }
    target = Target.open(subject, setup, (long) room * entries);
    for (long i = 0; i < entries; i++) {
      // In rank order, the hot entries would lie side by side in memory, as they never really do.
      long rank = i * SCATTER % entries;
      target.put(Keys.ofRank(rank), value((int) rank));
    }
    if (room > 1) {
      for (int rank = 0; rank < entries; rank += 16) {
        if (target.get(Keys.ofRank(rank)) == null) {
          throw new IllegalStateException(subject + " lost an entry, so reads would not all hit");
        }
      }
    }
    // A long-lived cache is in the old generation, where writes cost the collector more.
    System.gc();
  }

  private Serializable value(int number) {
    return setup == Setup.AUTO_FRESH ? new Order(number & mask) : values[number & 15];
  }

  @TearDown
  public void close() {
    target.close();
  }

  @Benchmark
  public @Nullable Serializable get(Cursor cursor) {
    return target.get(keys[cursor.position++ & mask]);
  }

  @Benchmark
  public void put(Cursor cursor) {
    int position = cursor.position++;
    target.put(keys[position & mask], values[((position >>> 20) + position) & 15]);
  }

  @Benchmark
  public @Nullable Serializable mixed(Cursor cursor) {
    if ((cursor.position & 3) != 0) {
      return get(cursor);
    }
    int position = cursor.position++;
    target.put(keys[position & mask], values[((position >>> 20) + (position >>> 2)) & 15]);
    return null;
  }

  /** One operation is a get that misses and a put that evicts. */
  @Benchmark
  public @Nullable Serializable missThenPut(Cursor cursor) {
    Long key = Keys.ofRank(cursor.fresh++);
    Serializable found = target.get(key);
    target.put(key, values[0]);
    return found;
  }

  /** A get, and after a miss a put that evicts. */
  @Benchmark
  public @Nullable Serializable churn(Cursor cursor) {
    Long key = keys[cursor.position++ & mask];
    Serializable found = target.get(key);
    if (found == null) {
      target.put(key, value(cursor.position));
    }
    return found;
  }

  @Benchmark
  public @Nullable Serializable invoke(Cursor cursor) {
    return target.invoke(keys[cursor.position++ & mask]);
  }
}
