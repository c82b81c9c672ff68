package dev.larder.core.curve;

import java.util.Arrays;

/**
 * An LRU order of hashes that tells how deep each one lay when it is used again.
 *
 * <p>Uses are appended to a log, and a bit marks each hash's latest place in it, so a depth is a
 * count of bits. A full log is compacted to its newest {@link #DEPTH} places.
 *
 * <p>A removed hash leaves a hole. A real cache does not get an evicted entry back when another is
 * removed, so what lies below must keep its depth until a later use fills the hole.
 */
final class RecencyStack {
  /** The number of depths told apart. It is also the answer for a hash deeper down or unknown. */
  static final int DEPTH = 2048;

  private static final int LOG_LENGTH = 2 * DEPTH;
  private static final int INDEX_LENGTH = 2 * LOG_LENGTH;
  private static final int INDEX_SHIFT = Integer.numberOfLeadingZeros(INDEX_LENGTH - 1);

  private final int[] log = new int[LOG_LENGTH];
  private final long[] occupied = new long[LOG_LENGTH / Long.SIZE];
  private final long[] holes = new long[LOG_LENGTH / Long.SIZE];

  /** Open addressing from a hash to its latest place in the log plus one; 0 is a free cell. */
  private final char[] index = new char[INDEX_LENGTH];

  private int end;
  private int holeCount;

  /** Moves a hash to the top and returns how many lay above it, at most {@link #DEPTH}. */
  int use(int hash) {
    if (end == LOG_LENGTH) {
      compact();
    }
    int cell = cellOf(hash);
    int place = placeIn(cell);
    int depth = place < 0 ? DEPTH : Math.min(DEPTH, countAbove(place));
    vacate(place);
    append(hash, cell);
    return depth;
  }

  void remove(int hash) {
    int place = placeIn(cellOf(hash));
    if (place >= 0) {
      set(holes, place);
      holeCount++;
    }
  }

  /** Closes the gap that a move to the top needs: the highest hole, or else the place left. */
  private void vacate(int place) {
    int hole = holeCount == 0 ? -1 : highestHole();
    if (hole > place) {
      clear(holes, hole);
      clear(occupied, hole);
      if (place < 0) {
        holeCount--;
      } else {
        set(holes, place);
      }
    } else if (place >= 0) {
      clear(occupied, place);
    }
  }

  private void append(int hash, int cell) {
    log[end] = hash;
    set(occupied, end);
    index[cell] = (char) ++end;
  }

  private int cellOf(int hash) {
    int cell = ((hash ^ (hash >>> 15)) * 0x85EBCA6B) >>> INDEX_SHIFT;
    while (index[cell] != 0 && log[index[cell] - 1] != hash) {
      cell = (cell + 1) & (INDEX_LENGTH - 1);
    }
    return cell;
  }

  /** Returns the place that a cell names, or -1 if it is free or its hash was removed. */
  private int placeIn(int cell) {
    int place = index[cell] - 1;
    return place >= 0 && isSet(occupied, place) && !isSet(holes, place) ? place : -1;
  }

  private int countAbove(int place) {
    int count = Long.bitCount(occupied[place >> 6] >>> place) - 1;
    for (int word = (end - 1) >> 6; word > place >> 6; word--) {
      count += Long.bitCount(occupied[word]);
    }
    return count;
  }

  private int highestHole() {
    int word = (end - 1) >> 6;
    while (holes[word] == 0) {
      word--;
    }
    return word * Long.SIZE + Long.SIZE - 1 - Long.numberOfLeadingZeros(holes[word]);
  }

  private void compact() {
    int surplus = -DEPTH;
    for (long word : occupied) {
      surplus += Long.bitCount(word);
    }
    Arrays.fill(index, (char) 0);
    end = 0;
    holeCount = 0;
    for (int word = 0; word < occupied.length; word++) {
      long remaining = occupied[word];
      long holesInWord = holes[word];
      occupied[word] = 0;
      holes[word] = 0;
      for (; remaining != 0; remaining &= remaining - 1) {
        if (surplus-- > 0) {
          continue;
        }
        if ((holesInWord & Long.lowestOneBit(remaining)) != 0) {
          set(holes, end);
          set(occupied, end++);
          holeCount++;
        } else {
          int hash = log[word * Long.SIZE + Long.numberOfTrailingZeros(remaining)];
          append(hash, cellOf(hash));
        }
      }
    }
  }

  private static boolean isSet(long[] bits, int place) {
    return (bits[place >> 6] & (1L << place)) != 0;
  }

  private static void set(long[] bits, int place) {
    bits[place >> 6] |= 1L << place;
  }

  private static void clear(long[] bits, int place) {
    bits[place >> 6] &= ~(1L << place);
  }
}
