larder.caches.products:
  expire-after-write: 1s
  stale-if-error: 1h

spring.datasource.hikari.connection-timeout: 2000
logging.level.root: error
