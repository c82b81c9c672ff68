package dev.larder.core.memory.sharing;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * An object that was met in more than one entry, with all that lies behind it. Either it is free,
 * or one entry pays for it. Threads race for its fields, which can make it count twice for a while.
 */
final class Part extends WeakReference<Object> {
  final int identity;
  final int signature;
  final long firstBroughtAt;

  volatile long bytes;
  volatile boolean free;
  volatile @Nullable Holder payer;

  /** How many new entries have brought it, which is counted only until it is free. */
  int timesBrought = 1;

  long lastBroughtAt;
  Holder lastBringer;

  Part(Object object, Sightings.Sighting first, long now) {
    super(object);
    identity = first.identity();
    signature = first.signature();
    bytes = first.bytes();
    payer = first.holder();
    lastBringer = first.holder();
    firstBroughtAt = now;
    lastBroughtAt = now;
  }

  /** Writes only when the time has moved, so that most writers leave its cache line shared. */
  void broughtAt(long now) {
    if (lastBroughtAt != now) {
      lastBroughtAt = now;
    }
  }
}
