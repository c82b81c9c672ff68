package dev.larder.stress.lincheck;

import java.util.HashMap;
import java.util.Map;

/** What the operations do when they run one at a time. Lincheck finds the methods by name. */
public class Model {
  /** What loaders and {@code create} give. */
  static final int LOADED = 100;

  final Map<Integer, Integer> map = new HashMap<>();

  public Integer get(int key) {
    return map.get(key);
  }

  public boolean containsKey(int key) {
    return map.containsKey(key);
  }

  public void put(int key, int value) {
    map.put(key, value);
  }

  public Integer getAndPut(int key, int value) {
    return map.put(key, value);
  }

  public boolean putIfAbsent(int key, int value) {
    return map.putIfAbsent(key, value) == null;
  }

  public boolean remove(int key) {
    return map.remove(key) != null;
  }

  public boolean removeIfEqual(int key, int expected) {
    return map.remove(key, expected);
  }

  public Integer getAndRemove(int key) {
    return map.remove(key);
  }

  public boolean replace(int key, int value) {
    return map.replace(key, value) != null;
  }

  public boolean replaceIfEqual(int key, int expected, int value) {
    return map.replace(key, expected, value);
  }

  public Integer getAndReplace(int key, int value) {
    return map.replace(key, value);
  }

  public int increment(int key) {
    Integer old = get(key);
    map.put(key, old == null ? 1 : old + 1);
    return map.get(key);
  }

  /** The same, for a cache that fills its misses. */
  public static final class Loading extends Model {
    @Override
    public Integer get(int key) {
      return map.computeIfAbsent(key, unused -> LOADED);
    }
  }
}
