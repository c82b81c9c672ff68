package dev.larder.core.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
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

  /** On average a thread counts this often before it tries to get a cell. */
  private static final int COUNTS_PER_TRY = 1024;

  private static final VarHandle COUNT;
  private static final VarHandle TABLE;

  static {
    try {
      COUNT = MethodHandles.lookup().findVarHandle(Cell.class, "count", long.class);
      TABLE =
          MethodHandles.lookup().findVarHandle(Counter.class, "cells", AtomicReferenceArray.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  private final LongAdder shared = new LongAdder();
  private final AtomicLong zero = new AtomicLong();
  private volatile @Nullable AtomicReferenceArray<@Nullable Cell> cells;

  public void increment() {
    Thread thread = Thread.currentThread();
    AtomicReferenceArray<@Nullable Cell> cells = this.cells;
    Cell cell = cells == null ? null : cells.getPlain(indexOf(thread));
    if (cell != null && cell.refersTo(thread)) {
      COUNT.setOpaque(cell, cell.count + 1);
    } else {
      incrementShared(thread);
    }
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
    AtomicReferenceArray<@Nullable Cell> cells = this.cells;
    for (int i = 0; cells != null && i < CELLS; i++) {
      Cell cell = cells.get(i);
      total += cell == null ? 0 : (long) COUNT.getVolatile(cell);
    }
    return total;
  }

  private void incrementShared(Thread thread) {
    shared.increment();
    if (ThreadLocalRandom.current().nextInt(COUNTS_PER_TRY) == 0) {
      tryToGetCell(thread);
    }
  }

  private void tryToGetCell(Thread thread) {
    AtomicReferenceArray<@Nullable Cell> cells = this.cells;
    if (cells == null) {
      TABLE.compareAndSet(this, null, new AtomicReferenceArray<>(CELLS));
      return;
    }
    Cell old = cells.get(indexOf(thread));
    Thread owner = old == null ? null : old.get();
    // Once its owner has ended, a cell's count is final and passes to the next owner.
    if (owner == null || !owner.isAlive()) {
      long inherited = old == null ? 0 : (long) COUNT.getVolatile(old);
      cells.compareAndSet(indexOf(thread), old, new Cell(thread, inherited));
    }
  }

  @SuppressWarnings("deprecation") // Its successor, threadId, is not in Java 17.
  private static int indexOf(Thread thread) {
    return (int) thread.getId() & (CELLS - 1);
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
