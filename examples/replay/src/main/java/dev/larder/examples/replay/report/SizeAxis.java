package dev.larder.examples.replay.report;

import dev.larder.examples.replay.report.Results.Point;
import java.util.List;

/** A chart's horizontal axis: numbers of entries, on a logarithmic scale from 0 to 1. */
record SizeAxis(long least, long most) {
  static SizeAxis of(List<Point> curve) {
    return new SizeAxis(curve.get(0).entries(), curve.get(curve.size() - 1).entries());
  }

  double position(long entries) {
    return position((double) entries);
  }

  double position(double entries) {
    return Math.log(entries / least) / Math.log((double) most / least);
  }

  double entries(double position) {
    return least * Math.pow((double) most / least, position);
  }

  boolean covers(long entries) {
    return least <= entries && entries <= most;
  }
}
