package dev.larder.core;

import java.util.ArrayList;
import java.util.List;

/** A cache whose values weigh their length, and that writes down what leaves it. */
class RecordingCache extends LruCache<String, String> {
  final List<String> removals = new ArrayList<>();

  RecordingCache(long maxSize) {
    super(maxSize);
  }

  static String removal(boolean evicted, String key, String oldValue, String newValue) {
    return (evicted ? "evicted " : "removed ") + key + "=" + oldValue + " for " + newValue;
  }

  @Override
  protected int sizeOf(String key, String value) {
    return value.length();
  }

  @Override
  protected void entryRemoved(boolean evicted, String key, String oldValue, String newValue) {
    removals.add(removal(evicted, key, oldValue, newValue));
  }
}
