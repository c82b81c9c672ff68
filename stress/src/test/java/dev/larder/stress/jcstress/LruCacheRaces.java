package dev.larder.stress.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.larder.core.LruCache;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;

/**
 * The core's lock-free read against each kind of change. An outcome is two reads during the change,
 * one after it, and the number of calls to {@code entryRemoved}. Any that is not listed fails.
 */
public final class LruCacheRaces {
  private LruCacheRaces() {}

  /** A new value is seen whole, and once seen it stays. */
  @JCStressTest
  @Outcome(id = "0, 0, 1, 0", expect = ACCEPTABLE, desc = "Both reads came first")
  @Outcome(id = "0, 1, 1, 0", expect = ACCEPTABLE, desc = "The change came between them")
  @Outcome(id = "1, 1, 1, 0", expect = ACCEPTABLE, desc = "The change came first")
  @State
  public static class Insert {
    private final Counting cache = new Counting(2, 0);

    @Actor
    public void write() {
      cache.put(0, new Value(1));
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = cache.read(0);
      result.r2 = cache.read(0);
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = cache.read(0);
      result.r4 = cache.departures.get();
    }
  }

  /** A reader sees no gap between two values, and never goes back to the old one. */
  @JCStressTest
  @Outcome(id = "1, 1, 2, 1", expect = ACCEPTABLE, desc = "Both reads came first")
  @Outcome(id = "1, 2, 2, 1", expect = ACCEPTABLE, desc = "The change came between them")
  @Outcome(id = "2, 2, 2, 1", expect = ACCEPTABLE, desc = "The change came first")
  @State
  public static class Overwrite {
    private final Counting cache = new Counting(2, 1);

    @Actor
    public void write() {
      cache.put(0, new Value(2));
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = cache.read(0);
      result.r2 = cache.read(0);
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = cache.read(0);
      result.r4 = cache.departures.get();
    }
  }

  /** A removed value stays away. */
  @JCStressTest
  @Outcome(id = "1, 1, 0, 1", expect = ACCEPTABLE, desc = "Both reads came first")
  @Outcome(id = "1, 0, 0, 1", expect = ACCEPTABLE, desc = "The change came between them")
  @Outcome(id = "0, 0, 0, 1", expect = ACCEPTABLE, desc = "The change came first")
  @State
  public static class Remove {
    private final Counting cache = new Counting(2, 1);

    @Actor
    public void write() {
      cache.remove(0);
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = cache.read(0);
      result.r2 = cache.read(0);
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = cache.read(0);
      result.r4 = cache.departures.get();
    }
  }

  /** A hit on the victim neither revives it nor yields the value that takes its slot. */
  @JCStressTest
  @Outcome(
      id = {"1, 1, 2, 1", "1, 0, 2, 1", "0, 0, 2, 1"},
      expect = ACCEPTABLE,
      desc = "The old entry left")
  @State
  public static class Evict {
    private final Counting cache = new Counting(1, 1);

    @Actor
    public void write() {
      cache.put(1, new Value(2));
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = cache.read(0);
      result.r2 = cache.read(0);
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = cache.read(1);
      result.r4 = cache.departures.get();
    }
  }

  /** An entry is found while the table is rebuilt around it. */
  @JCStressTest
  @Outcome(id = "1, 1, 1, 100", expect = ACCEPTABLE, desc = "It was always there")
  @State
  public static class GrowAndShrink {
    private final Counting cache = new Counting(1000, 1);
    private volatile boolean done;

    @Actor
    public void write() {
      for (int key = 1; key <= 100; key++) {
        cache.put(key << 4, new Value(2));
      }
      for (int key = 1; key <= 100; key++) {
        cache.remove(key << 4);
      }
      done = true;
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = cache.read(0);
      result.r2 = 1;
      for (int i = 0; i < 2000 && !done && result.r2 == 1; i++) {
        result.r2 = cache.read(0);
      }
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = cache.read(0);
      result.r4 = cache.departures.get();
    }
  }

  private static final class Counting extends LruCache<Integer, Value> {
    final AtomicInteger departures = new AtomicInteger();

    Counting(int maxSize, int firstValue) {
      super(maxSize);
      if (firstValue != Value.ABSENT) {
        put(0, new Value(firstValue));
      }
    }

    int read(int key) {
      return Value.numberOf(get(key));
    }

    @Override
    protected void entryRemoved(boolean evicted, Integer key, Value oldValue, Value newValue) {
      departures.incrementAndGet();
    }
  }
}
