package dev.larder.stress.soak;

import java.util.HashMap;
import java.util.Map;
import javax.cache.integration.CacheLoader;

/** Has a fresh value for every key. */
final class ParcelLoader implements CacheLoader<Long, Parcel> {
  @Override
  public Parcel load(Long key) {
    return new Parcel(key);
  }

  @Override
  public Map<Long, Parcel> loadAll(Iterable<? extends Long> keys) {
    Map<Long, Parcel> parcels = new HashMap<>();
    keys.forEach(key -> parcels.put(key, load(key)));
    return parcels;
  }
}
