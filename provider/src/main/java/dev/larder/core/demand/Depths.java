package dev.larder.core.demand;

import java.util.Arrays;

/**
 * Tells how many bytes lie above an entry in a stack, given only the stamp that it got when it was
 * pushed.
 *
 * <p>Entries pushed one after another form a layer, of which only the total weight is kept. Layers
 * are merged as they sink, so there are never many more than a hundred, and a depth is off by at
 * most a layer: about 3 %. The greatest depth of a loop is exact.
 */
final class Depths {
  private static final int LAYERS_PER_STACK = 256;
  private static final int LAYERS_PER_DEPTH = 32;

  /** Starting a layer visits all the others, so it waits for a push for each so many of them. */
  private static final int LAYERS_PER_PUSH = 4;

  /** Stamps wrap around, so layers of this age are merged whatever they weigh. */
  private static final int ANCIENT = 1 << 30;

  // By layer, the oldest first: its first stamp, its weight, the time of its last push, and the
  // depth of its bottom when the top layer was started.
  private int[] starts = new int[2];
  private long[] weights = new long[2];
  private long[] times = new long[2];
  private long[] depths = new long[2];

  private int top;
  private int mergeAt;
  private long total;
  private int pushes;

  /** The weight in the top layer that the depths do not have in a lower one. */
  private long addedToTop;

  private long thinnest = 1;
  private long reach = Long.MAX_VALUE;

  /** Sets the least weight of a layer, and the depth below which layers are forgotten. */
  void limit(long thinnest, long reach) {
    this.thinnest = thinnest;
    this.reach = reach;
  }

  /** Puts a new entry on top, and returns its stamp. */
  int push(long weight, long now) {
    total += weight;
    addedToTop += weight;
    return putOnTop(weight, now);
  }

  /** Moves an entry from its layer to the top, and returns its new stamp. */
  int raise(int layer, long weight, long now) {
    weights[layer] -= weight;
    return putOnTop(weight, now);
  }

  /** Changes the weight of a layer, as when an entry leaves it. */
  void add(int layer, long weight) {
    weights[layer] += weight;
    total += weight;
  }

  /** Returns the layer of a stamp, which is good until the next push. */
  int layerOf(int stamp) {
    int[] starts = this.starts;
    int layer = 0;
    for (int span = top + 1; span > 1; ) {
      int half = span >>> 1;
      // Without a branch, which no predictor could foresee.
      layer += half & ~((stamp - starts[layer + half]) >> 31);
      span -= half;
    }
    return layer;
  }

  boolean remembers(int stamp) {
    return stamp - starts[0] >= 0;
  }

  /** Returns the weight of a layer and of all above it. */
  long depthOf(int layer) {
    return layer == top ? weights[top] : Math.min(total, depths[layer] + addedToTop);
  }

  /** Returns when the lowest layer that has any weight was last pushed to. */
  long bottomTime() {
    int layer = 0;
    while (layer < top && weights[layer] <= 0) {
      layer++;
    }
    return times[layer];
  }

  private int putOnTop(long weight, long now) {
    if (++pushes * LAYERS_PER_PUSH > top
        && weights[top] >= Math.max(thinnest, total / LAYERS_PER_STACK)) {
      startLayer();
      pushes = 0;
      addedToTop = weight;
    }
    pushes = Math.min(pushes, top);
    weights[top] += weight;
    times[top] = now;
    return starts[top];
  }

  private void startLayer() {
    int stamp = starts[top] + 1;
    if (++top >= mergeAt) {
      top = merge(stamp);
      mergeAt = top + top / 4;
    }
    if (top == starts.length) {
      starts = Arrays.copyOf(starts, 2 * top);
      weights = Arrays.copyOf(weights, 2 * top);
      times = Arrays.copyOf(times, 2 * top);
      depths = Arrays.copyOf(depths, 2 * top);
    }
    starts[top] = stamp;
    weights[top] = 0;
    long depth = 0;
    for (int layer = top - 1; layer >= 0; layer--) {
      depth += weights[layer];
      depths[layer] = depth;
    }
  }

  /** Merges thin layers, drops those out of reach, and returns how many are left. */
  private int merge(int stamp) {
    long depth = Arrays.stream(weights, 0, top).sum();
    int kept = 0;
    for (int layer = 0; layer < top; layer++) {
      long weight = weights[layer];
      long above = depth - weight;
      if (above > reach) {
        total -= weight;
      } else if (kept > 0 && joins(layer, weights[kept - 1], above, stamp)) {
        weights[kept - 1] += weight;
        times[kept - 1] = weight > 0 ? times[layer] : times[kept - 1];
      } else {
        starts[kept] = starts[layer];
        weights[kept] = weight;
        times[kept++] = times[layer];
      }
      depth = above;
    }
    return kept;
  }

  private boolean joins(int layer, long below, long above, int stamp) {
    return below <= 0
        || weights[layer] <= 0
        || below + weights[layer] <= Math.max(thinnest, above / LAYERS_PER_DEPTH)
        || stamp - starts[layer] > ANCIENT;
  }
}
