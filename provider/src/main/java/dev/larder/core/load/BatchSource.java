package dev.larder.core.load;

import java.util.List;
import java.util.Map;

/** A blocking source that can load many keys in one call, and needs no caller's context. */
public interface BatchSource<K, V> extends Source<K, V> {
  /** The result may lack keys, or map them to null. */
  Map<K, V> loadAll(List<K> keys);
}
