package dev.larder.stress.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.time.Duration;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;

/**
 * JCache's lock-free read against each kind of change, in a cache whose entries have deadlines. An
 * outcome is two reads during the change, one after it, and the number of expiry events. Any that
 * is not listed fails.
 */
public final class JCacheRaces {
  private JCacheRaces() {}

  /** A reader sees no gap between two values, and never goes back to the old one. */
  @JCStressTest
  @Outcome(id = "1, 1, 2, 0", expect = ACCEPTABLE, desc = "Both reads came first")
  @Outcome(id = "1, 2, 2, 0", expect = ACCEPTABLE, desc = "The change came between them")
  @Outcome(id = "2, 2, 2, 0", expect = ACCEPTABLE, desc = "The change came first")
  @State
  public static class Put {
    private final Slot slot = new Slot();

    @Actor
    public void write() {
      Slot.CACHE.put(slot, new Value(2));
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = slot.read();
      result.r2 = slot.read();
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = slot.read();
      result.r4 = slot.finish();
    }
  }

  /** A removed value stays away, though a read extends its life. */
  @JCStressTest
  @Outcome(id = "1, 1, 0, 0", expect = ACCEPTABLE, desc = "Both reads came first")
  @Outcome(id = "1, 0, 0, 0", expect = ACCEPTABLE, desc = "The change came between them")
  @Outcome(id = "0, 0, 0, 0", expect = ACCEPTABLE, desc = "The change came first")
  @State
  public static class Remove {
    private final Slot slot = new Slot();

    @Actor
    public void write() {
      Slot.CACHE.remove(slot);
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = slot.read();
      result.r2 = slot.read();
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = slot.read();
      result.r4 = slot.finish();
    }
  }

  /** A value that expires as it is written is never read, and its expiry is reported once. */
  @JCStressTest
  @Outcome(id = "1, 1, 0, 1", expect = ACCEPTABLE, desc = "Both reads came first")
  @Outcome(id = "1, 0, 0, 1", expect = ACCEPTABLE, desc = "The change came between them")
  @Outcome(id = "0, 0, 0, 1", expect = ACCEPTABLE, desc = "The change came first")
  @State
  public static class Expire {
    private final Slot slot = new Slot();

    @Actor
    public void write() {
      Slot.CACHE.put(slot, new Value(2), Duration.ZERO);
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = slot.read();
      result.r2 = slot.read();
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = slot.read();
      result.r4 = slot.finish();
    }
  }

  /** A reader or the timer that clears away an expired value spares the one that follows it. */
  @JCStressTest
  @Outcome(id = "0, 0, 3, 1", expect = ACCEPTABLE, desc = "Both reads came first")
  @Outcome(id = "0, 3, 3, 1", expect = ACCEPTABLE, desc = "The change came between them")
  @Outcome(id = "3, 3, 3, 1", expect = ACCEPTABLE, desc = "The change came first")
  @State
  public static class PutOverExpired {
    private final Slot slot = new Slot();

    public PutOverExpired() {
      Slot.CACHE.put(slot, new Value(2), Duration.ZERO);
    }

    @Actor
    public void write() {
      Slot.CACHE.put(slot, new Value(3));
    }

    @Actor
    public void read(IIII_Result result) {
      result.r1 = slot.read();
      result.r2 = slot.read();
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = slot.read();
      result.r4 = slot.finish();
    }
  }

  /** Two processors of one key take turns. Here the first two figures are what they wrote. */
  @JCStressTest
  @Outcome(
      id = {"2, 3, 3, 0", "3, 2, 3, 0"},
      expect = ACCEPTABLE,
      desc = "One saw the other's value")
  @State
  public static class Increment {
    private final Slot slot = new Slot();

    @Actor
    public void first(IIII_Result result) {
      result.r1 = slot.increment();
    }

    @Actor
    public void second(IIII_Result result) {
      result.r2 = slot.increment();
    }

    @Arbiter
    public void afterwards(IIII_Result result) {
      result.r3 = slot.read();
      result.r4 = slot.finish();
    }
  }
}
