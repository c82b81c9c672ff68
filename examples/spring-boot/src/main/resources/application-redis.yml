larder:
  defaults:
    redis.uri: ${shop.redis}
    redis.timeout: 20s # Three JVMs start at once, perhaps on a small machine.
    allowed-classes: [dev.larder.examples.shop.*, org.springframework.cache.**]
  caches.priceBands.value-codec: dev.larder.examples.shop.PriceBandJson
