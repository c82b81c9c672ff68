package dev.larder.core.store;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Visits a table's nodes, dead and empty ones too, holding the lock for a few bins at a time. A key
 * that is in the table throughout is visited exactly once.
 */
final class NodeWalk<K> implements Iterator<Node<K>> {
  private static final int BINS_PER_STEP = 32;

  private final Table<K> table;
  private final StoreLock lock;
  private final int binCount;
  private final List<Node<K>> batch = new ArrayList<>();
  private @Nullable Iterator<Node<K>> overflowed;
  private int nextBin;
  private int position;

  NodeWalk(Table<K> table, StoreLock lock) {
    this.table = table;
    this.lock = lock;
    this.binCount = table.binCount();
  }

  @Override
  public boolean hasNext() {
    while (position == batch.size()) {
      position = 0;
      batch.clear();
      if (nextBin < binCount) {
        collectBins();
        continue;
      }
      if (overflowed == null) {
        overflowed = table.overflowed();
      }
      if (!overflowed.hasNext()) {
        return false;
      }
      batch.add(overflowed.next());
    }
    return true;
  }

  @Override
  public Node<K> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return batch.get(position++);
  }

  private void collectBins() {
    lock.lock();
    try {
      for (int end = Math.min(binCount, nextBin + BINS_PER_STEP); nextBin < end; nextBin++) {
        table.collect(nextBin, binCount, batch);
      }
    } finally {
      lock.unlock();
    }
  }
}
