package dev.larder.examples.replay.workload;

import java.util.Arrays;
import java.util.Random;

/** Draws ranks from 0 up, rank r with a chance in proportion to 1 / (r + 1)^exponent. */
final class Zipf {
  private final double[] cumulative;
  private final Random random;

  Zipf(int ranks, double exponent, Random random) {
    this.random = random;
    cumulative = new double[ranks];
    double sum = 0;
    for (int rank = 0; rank < ranks; rank++) {
      sum += StrictMath.pow(rank + 1, -exponent);
      cumulative[rank] = sum;
    }
  }

  int next() {
    double point = random.nextDouble() * cumulative[cumulative.length - 1];
    int found = Arrays.binarySearch(cumulative, point);
    return found < 0 ? -found - 1 : found;
  }
}
