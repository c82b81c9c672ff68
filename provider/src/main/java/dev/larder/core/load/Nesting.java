package dev.larder.core.load;

/**
 * Makes runaway recursion through a cache overflow the stack at a harmless point.
 *
 * <p>A loader, writer, processor or listener that calls the cache without end would run out of
 * stack anywhere, even halfway through unlocking a key. So deeply nested calls first try the stack.
 * If it is short, the error comes in place of the user's code, with room left to clean up.
 *
 * <p>Leaving is {@code depth[0]--} in a {@code finally} block, which unlike a call cannot overflow.
 */
public final class Nesting {
  /** Ordinary use never nests this deep, and so never pays for the trial. */
  private static final int UNTRIED_DEPTH = 8;

  /** Some tens of kilobytes, since cleaning up may have to load and link classes. */
  private static final int SPARE_FRAMES = 400;

  /** An array, because a class of Larder's would let every thread pin Larder's class loader. */
  private static final ThreadLocal<int[]> DEPTH = ThreadLocal.withInitial(() -> new int[2]);

  private Nesting() {}

  /** Returns this thread's depth, raised by one. */
  public static int[] enter() {
    int[] depth = DEPTH.get();
    if (depth[0] >= UNTRIED_DEPTH) {
      // The result is kept so that the compiler cannot drop the trial.
      depth[1] = (int) descend(SPARE_FRAMES, depth[1], 2, 3, 4, 5, 6, 7);
    }
    depth[0]++;
    return depth;
  }

  /** The arguments are needed after the call, which keeps the frame large even when compiled. */
  private static long descend(int frames, long a, long b, long c, long d, long e, long f, long g) {
    if (frames == 0) {
      return a;
    }
    long below = descend(frames - 1, b, c, d, e, f, g, a + frames);
    return ((((((below ^ a) * b) ^ c) * d) ^ e) * f) ^ g;
  }
}
