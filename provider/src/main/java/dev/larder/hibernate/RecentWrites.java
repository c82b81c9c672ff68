package dev.larder.hibernate;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * When each key of a region was last written, in bounded memory. A key that has been forgotten
 * counts as written with the last one to go, which can only turn away a row that was fresh.
 */
final class RecentWrites {
  private static final int MOST = 32_768;

  /** So few are kept however old they are, for the sake of long transactions. */
  private static final int FEW = 256;

  private final long span;
  private final Map<Object, Long> oldestFirst = new LinkedHashMap<>();
  private long forgotten;

  /** Creates a record that keeps a write for this long if there is room. */
  RecentWrites(long span) {
    this.span = span;
  }

  synchronized void add(Object key, long now) {
    Long earlier = oldestFirst.remove(key);
    oldestFirst.put(key, earlier == null ? now : Math.max(earlier, now));
    trim(now);
  }

  /** Returns a time no earlier than the key's last write, or 0 if there surely was none. */
  synchronized long last(Object key, long now) {
    trim(now);
    return oldestFirst.getOrDefault(key, forgotten);
  }

  private void trim(long now) {
    Iterator<Long> times = oldestFirst.values().iterator();
    while (oldestFirst.size() > FEW) {
      long time = times.next();
      if (oldestFirst.size() <= MOST && time > now - span) {
        return;
      }
      forgotten = Math.max(forgotten, time);
      times.remove();
    }
  }
}
