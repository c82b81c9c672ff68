package dev.larder.core.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * An exact count that busy threads add to without an atomic instruction.
 *
 * <p>An atomic instruction stops the processor from overlapping one lookup's cache misses with the
 * next one's, which doubles the cost of a hit. So a thread that counts often gets a cell that only
 * it writes. All others use a {@link LongAdder}, and a counter that is rarely used has no cells.
 */
public final class Counter {
  private static final int CELLS = 64;

  /** One count in so many is a milestone, at which a thread without a cell tries to get one. */
  public static final int COUNTS_PER_MILESTONE = 512;

  /** Stands in for the cells until a thread wants one, which spares every count a test. */
  private static final @Nullable Cell[] NO_CELLS = new Cell[1];

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(Cell[].class);
  private static final VarHandle COUNT;
  private static final VarHandle TABLE;

  static {
    try {
      COUNT = MethodHandles.lookup().findVarHandle(Cell.class, "count", long.class);
      TABLE = MethodHandles.lookup().findVarHandle(Counter.class, "cells", Cell[].class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  private final LongAdder shared = new LongAdder();
  private final AtomicLong zero = new AtomicLong();
  private volatile @Nullable Cell[] cells = NO_CELLS;

  /** Adds one, and returns whether that was a milestone, for a caller who wants a sample. */
  public boolean increment() {
    Thread thread = Thread.currentThread();
    @Nullable Cell[] cells = this.cells;
    Cell cell = cells[idOf(thread) & (cells.length - 1)];
    if (cell == null || !cell.refersTo(thread)) {
      return incrementShared(thread);
    }
    long count = cell.count + 1;
    COUNT.setOpaque(cell, count);
    return (count & (COUNTS_PER_MILESTONE - 1)) == 0;
  }

  public long sum() {
    long origin = zero.get();
    return total() - origin;
  }

  public void reset() {
    zero.accumulateAndGet(total(), Math::max);
  }

  private long total() {
    long total = shared.sum();
    @Nullable Cell[] cells = this.cells;
    for (int i = 0; i < cells.length; i++) {
      Cell cell = (Cell) CELL.getVolatile(cells, i);
      total += cell == null ? 0 : (long) COUNT.getVolatile(cell);
    }
    return total;
  }

  private boolean incrementShared(Thread thread) {
    shared.increment();
    boolean isMilestone = ThreadLocalRandom.current().nextInt(COUNTS_PER_MILESTONE) == 0;
    if (isMilestone) {
      tryToGetCell(thread);
    }
    return isMilestone;
  }

  private void tryToGetCell(Thread thread) {
    @Nullable Cell[] cells = this.cells;
    if (cells.length < CELLS) {
      TABLE.compareAndSet(this, cells, new Cell[CELLS]);
      return;
    }
    int index = idOf(thread) & (CELLS - 1);
    Cell old = (Cell) CELL.getVolatile(cells, index);
    Thread owner = old == null ? null : old.get();
    // Once its owner has ended, a cell's count is final and passes to the next owner.
    if (owner == null || !owner.isAlive()) {
      long inherited = old == null ? 0 : (long) COUNT.getVolatile(old);
      CELL.compareAndSet(cells, index, old, new Cell(thread, inherited));
    }
  }

  @SuppressWarnings("deprecation") // Its successor, threadId, is not in Java 17.
  private static int idOf(Thread thread) {
    return (int) thread.getId();
  }

  @SuppressWarnings("unused") // The padding keeps two cells' counts off one cache line.
  private static final class Cell extends WeakReference<Thread> {
    long pad1;
    long pad2;
    long pad3;
    long pad4;
    long pad5;
    long count;
    long pad6;
    long pad7;
    long pad8;
    long pad9;
    long pad10;
    long pad11;
    long pad12;

    Cell(Thread owner, long count) {
      super(owner);
      this.count = count;
    }
  }
}
