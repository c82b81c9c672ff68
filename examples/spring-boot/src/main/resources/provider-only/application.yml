spring:
  cache:
    cache-names: products
    jcache.config: classpath:provider-only/caches.conf

shop.reports: false
spring.main.banner-mode: "off"
logging.level.root: warn
