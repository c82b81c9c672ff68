package dev.larder.disk;

import static dev.larder.disk.Index.NONE;

import java.lang.invoke.VarHandle;
import java.util.function.IntPredicate;

/**
 * A doubly linked list through the index's slots. Each change takes effect in one store to a
 * forward link, so the forward links are a whole list wherever the process dies.
 */
final class Chain {
  private final MappedFile file;
  private final int firstAt;
  private final int nextField;
  private final int previousField;
  private int last = NONE;

  Chain(MappedFile file, int firstAt, int nextField) {
    this.file = file;
    this.firstAt = firstAt;
    this.nextField = nextField;
    this.previousField = nextField + Integer.BYTES;
  }

  int first() {
    return file.bytes().getInt(firstAt);
  }

  int next(int slot) {
    return file.bytes().getInt(Index.offset(slot) + nextField);
  }

  void append(int slot) {
    link(slot, NONE);
    VarHandle.storeStoreFence();
    link(last, slot);
    last = slot;
  }

  void remove(int slot) {
    int previous = file.bytes().getInt(Index.offset(slot) + previousField);
    link(previous, next(slot));
    VarHandle.storeStoreFence();
    if (slot == last) {
      last = previous;
    }
  }

  void moveToEnd(int slot) {
    if (slot != last) {
      remove(slot);
      append(slot);
    }
  }

  /** Follows the stored forward links, which may be damaged, and keeps the slots that pass. */
  void recover(int slots, IntPredicate keep) {
    last = NONE;
    int slot = first();
    for (int steps = 0; steps < slots && slot >= 0 && slot < slots; steps++) {
      if (keep.test(slot)) {
        link(last, slot);
        last = slot;
      }
      slot = next(slot);
    }
    link(last, NONE);
  }

  private void link(int from, int to) {
    file.bytes().putInt(from == NONE ? firstAt : Index.offset(from) + nextField, to);
    if (to != NONE) {
      file.bytes().putInt(Index.offset(to) + previousField, from);
    }
  }
}
