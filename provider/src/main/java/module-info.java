/** Larder: a size-aware LRU cache, and a JCache provider built on it. */
@SuppressWarnings("requires-transitive-automatic") // The JCache API jar has no module descriptor.
module dev.larder {
  requires transitive cache.api;
  requires transitive java.management;
  requires typesafe.config;
  requires static com.google.auto.service;
  requires static org.jspecify;

  exports dev.larder.core;
  exports dev.larder.jcache;
}
