package dev.larder.hibernate;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Since when, by this node's own clock, some keys have had their present values. A value must never
 * come back once it has been replaced.
 */
final class Sightings {
  private static final int MOST = 16_384;

  private record Sighting(Object value, long first) {}

  private final Map<Object, Sighting> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);

  /** Notes that a key has a value, and returns when it was first seen to. */
  synchronized long note(Object key, Object value, long now) {
    Sighting known = leastRecentFirst.get(key);
    if (known != null && known.value().equals(value)) {
      return known.first();
    }
    leastRecentFirst.put(key, new Sighting(value, now));
    if (leastRecentFirst.size() > MOST) {
      leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
    }
    return now;
  }

  synchronized void forget(Object key) {
    leastRecentFirst.remove(key);
  }
}
