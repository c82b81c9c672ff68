package dev.larder.jcache.cache;

import dev.larder.tier.Backends;

/** Chooses and opens the storage for each cache of one manager. */
public final class Storages {
  private final Backends backends = new Backends();

  <K, V> Storage<K, V> open(Parts<K, V> parts) {
    Storage<K, V> tiered = backends.open(parts);
    return tiered != null ? tiered : new HeapStorage<>(new Heap<>(parts, parts.departures()));
  }
}
