larder.caches.products:
  redis.uri: ${shop.redis}
  redis.timeout: 20s # Three JVMs start at once, perhaps on a small machine.
  allowed-classes: [dev.larder.examples.shop.*, org.springframework.cache.**]
