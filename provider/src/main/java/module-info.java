/** Larder: a size-aware LRU cache, and a JCache provider built on it. */
@SuppressWarnings({
  "requires-transitive-automatic", // The JCache API jar has no module descriptor.
  "module" // The back ends are built after this module.
})
module dev.larder {
  requires transitive cache.api;
  requires transitive java.management;
  requires java.xml;
  requires jdk.unsupported;
  requires typesafe.config;
  requires static java.naming;
  requires static java.sql;
  requires static jdk.management;
  requires static com.google.auto.service;
  requires static org.hibernate.orm.core;
  requires static org.jspecify;

  exports dev.larder.core;
  exports dev.larder.jcache;
  exports dev.larder.core.engine to
      dev.larder.spring;
  exports dev.larder.core.load to
      dev.larder.spring;
  exports dev.larder.core.store to
      dev.larder.spring;
  exports dev.larder.jcache.management to
      dev.larder.spring;
  exports dev.larder.spi to
      dev.larder.disk,
      dev.larder.redis;

  uses dev.larder.spi.BackendFactory;

  provides javax.cache.spi.CachingProvider with
      dev.larder.jcache.LarderCachingProvider;
}
