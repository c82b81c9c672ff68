package dev.larder.hibernate;

import java.lang.System.Logger.Level;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The entry of a shared region that every write to any of its rows replaces. It holds a {@link
 * UUID} made of the writer's time and a random number. Losing it looks like one more write.
 */
final class LastWrite {
  private static final String KEY = "larder:last-write";

  private final Hibernate hibernate;
  private final Region region;
  private final Sightings sightings = new Sightings();
  private final AtomicBoolean hasWarned = new AtomicBoolean();

  LastWrite(Hibernate hibernate, Region region) {
    this.hibernate = hibernate;
    this.region = region;
  }

  void announce() {
    UUID write = newWrite();
    region.put(KEY, write);
    sightings.note(KEY, write, hibernate.now());
  }

  /**
   * Asks the server, and returns a time on this node's clock since which no write was announced.
   * The writer's own time is trusted only to within a lock's timeout.
   */
  long time() {
    Object found = region.update(KEY, write -> write instanceof UUID ? write : newWrite());
    long now = hibernate.now();
    if (!(found instanceof UUID write)) {
      return now;
    }
    long writersTime = write.getMostSignificantBits();
    if (writersTime - now > hibernate.lockTimeout() / 2 && !hasWarned.getAndSet(true)) {
      warnOfClocks(60 * (writersTime - now) / hibernate.lockTimeout());
    }
    return Math.min(sightings.note(KEY, write, now), writersTime + hibernate.lockTimeout());
  }

  private UUID newWrite() {
    return new UUID(hibernate.now(), ThreadLocalRandom.current().nextLong());
  }

  private void warnOfClocks(long seconds) {
    System.getLogger(LastWrite.class.getName())
        .log(
            Level.WARNING,
            "Region '%s' is shared with a node whose clock is %d seconds ahead of this one's. From 60 seconds apart, stale rows can be cached: synchronize the clocks."
                .formatted(region.name(), seconds));
  }
}
