package dev.larder.jcache.cache;

/** Chooses and opens the storage for each cache of one manager. */
public final class Storages {
  <K, V> Storage<K, V> open(Parts<K, V> parts) {
    return new HeapStorage<>(new Heap<>(parts, parts.departures()));
  }
}
